package org.atc4j.internal.solver;

import static org.atc4j.internal.solver.Vectors.dot;

/**
 * Powell's damped BFGS estimate of the Lagrangian's Hessian (Nocedal and Wright, procedure 18.2).
 * It is never indefinite, so it serves wherever {@link Curvatures} cannot yet be trusted.
 */
final class DampedBfgs {
  private final double[][] matrix;
  private double[] scale;

  /** Starts from the absolute diagonal of a scaled Hessian, raised to at least {@code floor}. */
  DampedBfgs(double[][] guess, double floor, double[] scale) {
    this.scale = scale;
    matrix = new double[scale.length][scale.length];
    for (int i = 0; i < scale.length; i++) {
      matrix[i][i] = Math.max(Math.abs(guess[i][i]), floor);
    }
  }

  /** The estimate, for variables of this scale. */
  double[][] at(double[] newScale) {
    for (int i = 0; i < scale.length; i++) {
      if (newScale[i] != scale[i]) {
        for (int j = 0; j < scale.length; j++) {
          matrix[i][j] *= newScale[i] / scale[i];
          matrix[j][i] *= newScale[i] / scale[i];
        }
      }
    }
    scale = newScale;
    return matrix;
  }

  /** Learns that the step s changed the gradient by y, both in variables of this scale. */
  void learn(double[] s, double[] y, double[] newScale) {
    double[] bs = Vectors.times(at(newScale), s);
    double sbs = dot(s, bs);
    double sy = dot(s, y);
    double theta = sy >= 0.2 * sbs ? 1 : 0.8 * sbs / (sbs - sy);
    double[] r = Vectors.plus(Vectors.times(theta, y), 1 - theta, bs);
    double sr = dot(s, r);
    if (sbs > 0 && sr > 0) {
      Vectors.addOuter(matrix, -1 / sbs, bs, bs);
      Vectors.addOuter(matrix, 1 / sr, r, r);
    }
  }
}
