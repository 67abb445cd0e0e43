package org.atc4j.internal.solver;

import static org.atc4j.internal.solver.Vectors.dot;

import java.util.ArrayDeque;
import java.util.Deque;
import org.atc4j.internal.calls.Linearization;

/**
 * Powell's damped BFGS estimate of the Lagrangian's Hessian (Nocedal and Wright, procedure 18.2).
 * It is never indefinite, so it serves wherever {@link Curvatures} cannot yet be trusted. It is
 * built anew from the latest steps, because the multipliers can change by orders of magnitude.
 */
final class DampedBfgs {
  private static final int MEMORY = 6;

  private final Deque<Secant> secants = new ArrayDeque<>();

  /** A step, along which the slopes changed. */
  record Secant(Linearization from, Linearization to) {

    double[] step(double[] scale) {
      double[] s = new double[scale.length];
      for (int i = 0; i < s.length; i++) {
        s[i] = scale[i] == 0 ? 0 : (to.point()[i] - from.point()[i]) / scale[i];
      }
      return s;
    }

    /** The change in the scaled gradient of a weighted sum of the outputs. */
    double[] change(double[] weights, double[] scale) {
      double[] y = new double[scale.length];
      for (int k = 0; k < weights.length; k++) {
        for (int i = 0; i < y.length && weights[k] != 0; i++) {
          y[i] += weights[k] * (to.jacobian()[k][i] - from.jacobian()[k][i]) * scale[i];
        }
      }
      return y;
    }
  }

  void learn(Secant secant) {
    secants.addLast(secant);
    if (secants.size() > MEMORY) {
      secants.removeFirst();
    }
  }

  /** The estimate in scaled variables, from the absolute diagonal of another one. */
  double[][] estimate(double[][] guess, double[] weights, Linearization at) {
    double[] scale = at.scale();
    double floor = 0;
    if (!secants.isEmpty()) {
      floor =
          0.01
              * Vectors.norm(secants.getLast().change(weights, scale))
              / Vectors.norm(secants.getLast().step(scale));
    }
    double[][] matrix = new double[scale.length][scale.length];
    for (int i = 0; i < scale.length; i++) {
      matrix[i][i] = guess[i][i] == 0 ? floor : Math.abs(guess[i][i]);
    }
    for (Secant secant : secants) {
      if (secant.equals(secants.getLast()) || at.distanceTo(secant.from().point()) <= 0.5) {
        update(matrix, secant.step(scale), secant.change(weights, scale));
      }
    }
    return matrix;
  }

  private static void update(double[][] matrix, double[] s, double[] y) {
    double[] bs = Vectors.times(matrix, s);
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
