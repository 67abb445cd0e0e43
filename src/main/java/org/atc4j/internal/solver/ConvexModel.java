package org.atc4j.internal.solver;

import java.util.BitSet;
import java.util.Optional;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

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

  /** Changes a Hessian, in place, only as far as convexity demands. Empty if it has overflowed. */
  static Optional<ConvexModel> of(
      Subproblem subproblem, double[][] hessian, double[] weights, BitSet active) {
    double[] penalties = subproblem.goal().termCurvatures(subproblem.at().values());
    double size = 0;
    for (double[] row : hessian) {
      size = Math.max(size, Vectors.largest(row));
    }
    double unit = active.isEmpty() ? 0 : size;
    addFloor(
        hessian,
        subproblem.withPenalties(hessian, penalties),
        subproblem.gradientNoise(weights),
        subproblem);
    Optional<ConvexModel> model = Optional.empty();
    for (int b = 0; model.isEmpty() && b < (unit > 0 ? BRACINGS.length : 1); b++) {
      model =
          factored(
              subproblem,
              braced(subproblem, hessian, BRACINGS[b] * unit, active),
              BRACINGS[b] * unit,
              active);
    }
    if (model.isPresent()) {
      return model;
    }
    double[][] sum = braced(subproblem, hessian, BRACINGS[1] * unit, active);
    reflect(sum, subproblem.withPenalties(sum, penalties));
    return factored(subproblem, sum, BRACINGS[1] * unit, active);
  }

  private static Optional<ConvexModel> factored(
      Subproblem subproblem, double[][] hessian, double bracing, BitSet braced) {
    return subproblem
        .factor(hessian)
        .map(factor -> new ConvexModel(hessian, factor, bracing, braced));
  }

  /** This model with more curvature in every direction, for a shorter step. */
  Optional<ConvexModel> damped(Subproblem subproblem, double damping) {
    double[][] stiffer = Vectors.copy(hessian);
    for (int i = 0; i < stiffer.length; i++) {
      stiffer[i][i] += damping;
    }
    return factored(subproblem, stiffer, bracing, braced);
  }

  /** Adds to the Hessian what turns each negative eigenvalue of the whole into a positive one. */
  private static void reflect(double[][] hessian, double[][] whole) {
    for (int i = 0; i < whole.length; i++) {
      for (int j = 0; j <= i; j++) {
        whole[j][i] = whole[i][j];
        if (!Double.isFinite(whole[i][j])) {
          return;
        }
      }
    }
    try {
      var eigen = new EigenDecomposition(new Array2DRowRealMatrix(whole, false));
      double least = 1e-12 * Vectors.largest(eigen.getRealEigenvalues());
      for (int e = 0; e < whole.length; e++) {
        double value = eigen.getRealEigenvalue(e);
        double[] vector = eigen.getEigenvector(e).toArray();
        Vectors.addOuter(hessian, Math.max(0, Math.max(least, -value) - value), vector, vector);
      }
    } catch (MathIllegalStateException expected) {
      // The matrix stays as it was, and so has no factor.
    }
  }

  private static double[][] braced(
      Subproblem subproblem, double[][] hessian, double bracing, BitSet active) {
    double[][] sum = Vectors.copy(hessian);
    for (int p = active.nextSetBit(0); p >= 0 && bracing > 0; p = active.nextSetBit(p + 1)) {
      double[] normal = subproblem.rows().get(p).normal();
      Vectors.addOuter(sum, bracing, normal, normal);
    }
    return sum;
  }

  /** Adds just enough curvature that noise in the gradient cannot drive a long step. */
  private static void addFloor(
      double[][] hessian, double[][] whole, double[] noise, Subproblem subproblem) {
    double size =
        Vectors.largest(
            subproblem.gradient(subproblem.goal().termSlopes(subproblem.at().values())));
    double drift = Math.max(1e-3, 10 * subproblem.at().coarseness());
    for (int i = 0; i < noise.length; i++) {
      size = Math.max(size, Math.max(Math.abs(whole[i][i]), noise[i] / drift / drift));
    }
    for (int i = 0; i < noise.length; i++) {
      double floor = noise[i] / drift + 1e-12 * Math.abs(whole[i][i]);
      boolean flat = floor + Math.abs(whole[i][i]) <= 1e-18 * size;
      hessian[i][i] += !flat ? floor : size > 0 ? 1e-10 * size : 1;
    }
  }
}
