package org.atc4j.internal.verdict;

import java.util.Arrays;
import org.atc4j.internal.sqp.Block;
import org.atc4j.internal.sqp.LinearModel;
import org.atc4j.internal.derivatives.Linearization;
import java.util.List;
import org.atc4j.internal.sqp.Plan;
import java.util.Random;
import org.atc4j.internal.sqp.Step;
import org.atc4j.internal.linear.Vectors;
/** How far the errors in the slopes and in the rows could move the minimum. */
final class Uncertainty {
  /** The patterns of signs that the errors are given. */
  private static final int SAMPLES = 6;

  private Uncertainty() {}

  /** For each unknown, in its scale. */
  static double[] of(Plan newton, Step active, Curvature curvature) {
    LinearModel linear = newton.linear();
    double[] errors = Vectors.plus(linear.errors(active.multipliers()), 1, truncation(linear, active));
    var space = new TangentSpace(linear, active.working(), curvature.hessian(), newton.model().shift());
    var random = new Random(1);
    double[] most = new double[errors.length];
    for (int sample = 0; sample < SAMPLES; sample++) {
      double[] move =
          space.solve(
              Vectors.of(errors.length, j -> random.nextBoolean() ? errors[j] : -errors[j]),
              Vectors.of(linear.rows.size(), r -> (random.nextBoolean() ? 2 : -2) * linear.rows.get(r).noise()));
      Arrays.setAll(most, j -> Math.max(most[j], Math.max(Math.abs(move[j]), linear.unknowns.resolution(j))));
    }
    return most;
  }

  /** A central difference misses h²/6 times the third derivative, taken as the second over a scale. */
  private static double[] truncation(LinearModel linear, Step active) {
    double[] sum = new double[linear.unknowns.size()];
    List<double[]> weights = linear.weights(active.multipliers());
    for (int b = 0; b < weights.size(); b++) {
      Block block = linear.nlp.blocks().get(b);
      Linearization at = block.derivatives();
      double[] scale = block.scale();
      for (int k : block.differentiator().isExact() ? new int[0] : block.model().formulas().weighted()) {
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
