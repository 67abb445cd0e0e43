package org.atc4j.internal.sqp;

import java.util.BitSet;
import org.atc4j.internal.linear.Vectors;

/**
 * A solution of the quadratic program.
 *
 * @param move d, in scales
 * @param multipliers y, for the scaled rows
 */
@SuppressWarnings("ArrayRecordComponent")
public record Step(double[] move, double[] multipliers, WorkingSet working) {
  /** No move, with the rows and bounds that these multipliers make likely to hold. */
  public static Step none(LinearModel linear, double[] multipliers) {
    var working = new WorkingSet(new BitSet(), new BitSet());
    for (int r = 0; r < multipliers.length; r++) {
      Row.Kind kind = linear.rows.get(r).kind();
      working
          .rows()
          .set(r, kind == Row.Kind.EQUALITY || (kind == Row.Kind.INEQUALITY && multipliers[r] > 0));
    }
    double[] slope = linear.slope(multipliers);
    for (int j = 0; j < slope.length; j++) {
      working
          .columns()
          .set(
              j,
              (linear.unknowns.lower(j) == 0 && slope[j] > 0)
                  || (linear.unknowns.upper(j) == 0 && slope[j] < 0));
    }
    return new Step(new double[slope.length], multipliers, working);
  }

  /** The longest move of any unknown. */
  public double length() {
    return Vectors.norm(move);
  }
}
