package org.atc4j.internal.calls;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;

/**
 * The relative error of each output of an analysis. Where none was stated, outputs that were
 * printed with few digits or computed in single precision give themselves away at the first
 * differences. Left unnoticed they would look flat, and any start would pass for an optimum.
 */
final class Precision {
  private static final int MOST_DIGITS = 13;
  private static final int FEWEST_DIGITS = 3;

  private final double[] errors;
  private final boolean[] heeded;
  private final boolean stated;

  /** An output that the problem never uses, such as a count of iterations, shows nothing. */
  Precision(double stated, boolean[] heeded) {
    this.stated = stated > 0;
    this.heeded = heeded;
    errors = new double[heeded.length];
    Arrays.fill(errors, stated);
  }

  double[] ofEachOutput() {
    return errors;
  }

  double worst() {
    double worst = Math.ulp(1.0);
    for (double error : errors) {
      worst = Math.max(worst, error);
    }
    return worst;
  }

  /**
   * Looks at the answers at a point and at odd distances from it, where an output that changes
   * should use all its digits. Returns whether any is coarser than was thought.
   */
  boolean inferFrom(double[] base, List<double[]> others) {
    int[] shown = new int[errors.length];
    int[] samples = new int[errors.length];
    boolean[] doubles = new boolean[errors.length];
    for (int a = 0; a < errors.length && !stated; a++) {
      for (double[] other : others) {
        if (other[a] != base[a] && other[a] != 0 && (!doubles[a] || shown[a] <= MOST_DIGITS)) {
          shown[a] =
              Math.max(shown[a], BigDecimal.valueOf(other[a]).stripTrailingZeros().precision());
          doubles[a] |= (float) other[a] != other[a];
          samples[a]++;
        }
      }
    }
    int usual = Arrays.stream(shown).filter(digits -> digits <= MOST_DIGITS).max().orElse(0);
    boolean coarser = false;
    for (int a = 0; a < errors.length; a++) {
      // In so few answers, the last digits may be zeros by chance.
      int digits = samples[a] < 4 && usual - shown[a] <= 2 ? Math.max(usual, shown[a]) : shown[a];
      double error =
          digits <= MOST_DIGITS
              ? 5 * Math.pow(10, -Math.max(digits, FEWEST_DIGITS))
              : doubles[a] ? 0 : Math.ulp(1f);
      if (heeded[a] && samples[a] > 0 && errors[a] == 0 && error > 0) {
        errors[a] = error;
        coarser = true;
      }
    }
    return coarser;
  }
}
