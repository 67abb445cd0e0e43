package org.atc4j.internal.solver;

import java.util.BitSet;
import java.util.Optional;

/**
 * A Hessian that, with the goal's penalties, makes a subproblem strictly convex.
 *
 * @param hessian the model's part, without the penalties
 * @param factor the factor of the whole, for {@link ActiveSetQp}
 * @param bracing curvature added across the {@code braced} rows. While they stay active it changes
 *     no step, and so it hides negative curvature in the directions that they forbid.
 */
@SuppressWarnings("ArrayRecordComponent")
record ConvexModel(double[][] hessian, double[][] factor, double bracing, BitSet braced) {
  private static final double[] BRACINGS = {0, 2, 50};

  /**
   * Blends the learnt Hessian with a positive semidefinite one, and takes more of that than {@code
   * doubt} only as far as convexity demands.
   */
  static ConvexModel blend(
      Subproblem subproblem, double[][] learnt, double[][] safe, double doubt, double[] weights, BitSet active) {
    int n = learnt.length;
    double[] noise = subproblem.gradientNoise(weights);
    double[] penalties = subproblem.goal().termCurvatures(subproblem.at().values());
    for (double share : new double[] {doubt, 0.1 + 0.9 * doubt, 0.5 + 0.5 * doubt, 1}) {
      double[][] hessian = new double[n][];
      double size = 0;
      for (int i = 0; i < n; i++) {
        hessian[i] = Vectors.plus(Vectors.times(1 - share, learnt[i]), share, safe[i]);
        size = Math.max(size, Vectors.largest(hessian[i]));
      }
      addFloor(hessian, subproblem.withPenalties(hessian, penalties), noise, subproblem);
      for (int b = 0; b < (share == 1 || active.isEmpty() ? 1 : BRACINGS.length); b++) {
        Optional<ConvexModel> model = braced(subproblem, hessian, BRACINGS[b] * size, active);
        if (model.isPresent()) {
          return model.get();
        }
      }
    }
    // Rounding has spoilt the safe matrix, so only its size is of use.
    double size = Double.MIN_NORMAL;
    for (double[] row : subproblem.withPenalties(safe, penalties)) {
      size = Math.max(size, Vectors.largest(row));
    }
    return new ConvexModel(new double[n][n], new double[0][], 0, active)
        .damped(subproblem, 1e-3 * size)
        .orElseThrow(() -> new ArithmeticException("the curvature overflowed"));
  }

  /** This model with more curvature in every direction, for a shorter step. */
  Optional<ConvexModel> damped(Subproblem subproblem, double damping) {
    double[][] stiffer = Vectors.copy(hessian);
    for (int i = 0; i < stiffer.length; i++) {
      stiffer[i][i] += damping;
    }
    return subproblem.factor(stiffer).map(factor -> new ConvexModel(stiffer, factor, bracing, braced));
  }

  private static Optional<ConvexModel> braced(
      Subproblem subproblem, double[][] hessian, double bracing, BitSet active) {
    double[][] sum = Vectors.copy(hessian);
    for (int p = active.nextSetBit(0); p >= 0 && bracing > 0; p = active.nextSetBit(p + 1)) {
      double[] normal = subproblem.rows().get(p).normal();
      Vectors.addOuter(sum, bracing, normal, normal);
    }
    return subproblem.factor(sum).map(factor -> new ConvexModel(sum, factor, bracing, active));
  }

  /** Adds just enough curvature that noise in the gradient cannot drive a long step. */
  private static void addFloor(double[][] hessian, double[][] whole, double[] noise, Subproblem subproblem) {
    double size = Vectors.largest(subproblem.gradient(new double[0]));
    double drift = Math.max(1e-3, 10 * subproblem.at().coarseness());
    for (int i = 0; i < noise.length; i++) {
      size = Math.max(size, Math.max(Math.abs(whole[i][i]), 1e6 * noise[i]));
    }
    for (int i = 0; i < noise.length; i++) {
      double floor = noise[i] / drift + 1e-12 * Math.abs(whole[i][i]);
      hessian[i][i] += floor > 0 ? floor : size > 0 ? 1e-8 * size : 1;
    }
  }
}
