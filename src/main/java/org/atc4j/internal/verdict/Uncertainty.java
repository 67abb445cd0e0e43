package org.atc4j.internal.verdict;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.atc4j.internal.derivatives.Linearization;
import org.atc4j.internal.linear.Vectors;
import org.atc4j.internal.sqp.Block;
import org.atc4j.internal.sqp.LinearModel;
import org.atc4j.internal.sqp.Plan;
import org.atc4j.internal.sqp.Step;

/** How far the errors in the slopes and in the rows could move the minimum. */
final class Uncertainty {
  /** The patterns of signs that the errors are given. */
  private static final int SAMPLES = 6;

  /** A third derivative is taken to be at most so many times the size of the terms. */
  private static final double THIRD = 1;

  /** A curvature between the tangent space and the rest is taken to be this share of that size. */
  private static final double MIXED = 0.3;

  private final Plan newton;
  private final LinearModel linear;
  private final Step active;

  private final TangentSpace space;

  Uncertainty(Plan newton, Step active, Curvature curvature) {
    this.newton = newton;
    this.active = active;

    linear = newton.linear();
    space = new TangentSpace(linear, active.working(), curvature.hessian(), newton.model().shift());
  }

  /** What noise and truncation leave of each unknown, in its scale. */
  double[] ofNoise() {
    double[] most =
        spread(
            Vectors.plus(linear.errors(active.multipliers()), 1, truncation()),
            Vectors.of(linear.rows.size(), r -> 2 * linear.rows.get(r).noise()));
    return Vectors.of(most.length, j -> Math.max(most[j], linear.unknowns.resolution(j)));
  }

  /**
   * What is left after the Newton step: from the third derivatives, from the error in the Hessian,
   * and from the move across the tangent space, along which no curvature was measured.
   */
  double[] afterNewtonStep() {
    double[] move = newton.step().move();
    double square = newton.step().length() * newton.step().length();
    double across =
        Vectors.norm(TangentSpace.euclidean(linear, active.working()).correction(linear.here));
    double[] sizes = linear.sizes(active.multipliers());
    double[] shift = newton.model().shift();
    return spread(
        Vectors.of(
            move.length,
            j ->
                Math.max(sizes[j], linear.unit()) * THIRD * square
                    + MIXED * sizes[j] * across
                    + shift[j] * Math.abs(move[j])),
        Vectors.of(linear.rows.size(), r -> THIRD * square));
  }

  private double[] spread(double[] forces, double[] changes) {
    var random = new Random(1);
    double[] most = new double[forces.length];
    for (int sample = 0; sample < SAMPLES; sample++) {
      double[] move =
          space.solve(
              Vectors.of(forces.length, j -> random.nextBoolean() ? forces[j] : -forces[j]),
              Vectors.of(changes.length, r -> random.nextBoolean() ? changes[r] : -changes[r]));
      Arrays.setAll(most, j -> Math.max(most[j], Math.abs(move[j])));
    }
    return most;
  }

  /**
   * A central difference misses h²/6 times the third derivative, taken as the second over a scale.
   */
  private double[] truncation() {
    double[] sum = new double[linear.unknowns.size()];
    List<double[]> weights = linear.weights(active.multipliers());
    for (int b = 0; b < weights.size(); b++) {
      Block block = linear.nlp.blocks().get(b);
      Linearization at = block.derivatives();
      double[] scale = block.scale();
      for (int k :
          block.differentiator().isExact() ? new int[0] : block.model().formulas().weighted()) {
        for (int i : at.diagonals()[k].index()) {
          int j = linear.unknowns.of(b)[i];
          double third = Math.abs(weights.get(b)[k] * at.diagonals()[k].at(i)) / scale[i];
          sum[j] += at.steps()[i] * at.steps()[i] / 6 * third * linear.unknowns.scale(j);
        }
      }
    }
    return sum;
  }
}
