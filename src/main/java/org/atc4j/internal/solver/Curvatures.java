package org.atc4j.internal.solver;

import static org.atc4j.internal.solver.Vectors.dot;

import java.util.HashMap;
import java.util.Map;
import org.atc4j.internal.calls.Linearization;

/**
 * An estimate of each output's Hessian, by symmetric rank-one updates (Nocedal and Wright, section
 * 6.2). Kept apart, the estimates stay valid when the multipliers change from round to round, and
 * an output that is curved in few directions is learnt in as few steps.
 */
final class Curvatures {
  /** The cosine below which a rank-one update would magnify its own error. */
  private static final double SAFE_ANGLE = 0.1;

  /** For each curved output, the rows of its Hessian that are not all zero. */
  private final Map<Integer, Map<Integer, double[]>> hessians = new HashMap<>();

  /** Makes each estimate agree with the change of its slopes between two points. */
  void learn(Linearization from, Linearization to) {
    int n = to.point().length;
    double[] scale = to.scale();
    double[] step = Vectors.plus(to.point(), -1, from.point());
    for (int k = 0; k < to.values().length; k++) {
      double[] change = Vectors.plus(to.jacobian()[k], -1, from.jacobian()[k]);
      if (hessians.containsKey(k)) {
        followThirdOrder(k, from, to, step, change);
      }
      double[] foreseen = times(k, step);
      double[] error = new double[n];
      double[] felt = new double[n];
      boolean surprised = false;
      for (int i = 0; i < n; i++) {
        double miss = change[i] - foreseen[i];
        surprised |= Math.abs(miss) > 4 * (from.slopeNoise(k, i) + to.slopeNoise(k, i));
        boolean involved = miss != 0 || to.jacobian()[k][i] != 0;
        error[i] = miss * scale[i];
        felt[i] = involved && scale[i] > 0 ? step[i] / scale[i] : 0;
      }
      if (surprised && dot(felt, felt) > 0) {
        update(k, error, felt, scale);
      }
    }
  }

  /**
   * The trapezoid rule is exact for a quadratic. Where it fails, the curvature itself has changed
   * along the step: the change of the slopes is then corrected towards the step's end (Zhang, Deng
   * and Chen, 1999), and each variable's row is rescaled to it. Sums alone would leave the
   * curvature of a steep place behind in all the directions that the step did not take.
   */
  private void followThirdOrder(
      int k, Linearization from, Linearization to, double[] step, double[] change) {
    double excess =
        from.values()[k]
            - to.values()[k]
            + (dot(from.jacobian()[k], step) + dot(to.jacobian()[k], step)) / 2;
    double bulk = 0;
    double noise = from.noise()[k] + to.noise()[k];
    for (int i = 0; i < step.length; i++) {
      bulk += Math.abs(change[i] * step[i]);
      noise +=
          Math.abs(step[i]) * (to.slopeNoise(k, i) + from.slopeNoise(k, i))
              + Math.abs(change[i] * to.steps()[i]);
    }
    if (Math.abs(excess) <= 1e-3 * bulk + 10 * noise) {
      return;
    }
    double bend = dot(change, step);
    double factor =
        Math.abs(bend) > bulk / 2 ? Math.max(0.5, Math.min(2, 1 + 6 * excess / bend)) : 1;
    double[] factors = new double[step.length];
    double length = to.distanceTo(from.point());
    for (int i = 0; i < step.length; i++) {
      change[i] *= factor;
      double[] row = hessians.getOrDefault(k, Map.of()).get(i);
      factors[i] = 1;
      if (row != null && Math.abs(step[i]) >= 0.02 * length * to.scale()[i]) {
        double foreseen = dot(row, step);
        double terms = 0;
        for (int j = 0; j < step.length; j++) {
          terms += Math.abs(row[j] * step[j]);
        }
        double ratio = change[i] / foreseen;
        factors[i] =
            ratio > 0 && Math.abs(foreseen) > terms / 2 ? Math.sqrt(Math.min(4, ratio)) : 1;
      }
    }
    rescale(k, factors);
  }

  private void rescale(int k, double[] factors) {
    hessians
        .getOrDefault(k, Map.of())
        .forEach(
            (i, row) -> {
              for (int j = 0; j < row.length; j++) {
                row[j] *= factors[i] * factors[j];
              }
            });
  }

  /**
   * Each variable is measured by its own curvature here. Measured by its scale, a long step in a
   * gentle variable would take the blame for what a short step in a steep one did.
   */
  private void update(int k, double[] error, double[] step, double[] scale) {
    double[] weighted = new double[step.length];
    double longest = Vectors.largest(step);
    double errorSquare = 0;
    for (int i = 0; i < step.length; i++) {
      double[] row = hessians.getOrDefault(k, Map.of()).get(i);
      double metric =
          (row == null ? 0 : Math.abs(row[i]) * scale[i] * scale[i])
              + (Math.abs(error[i]) + 1e-3 * Vectors.largest(error)) / longest;
      weighted[i] = metric * step[i];
      errorSquare += error[i] * error[i] / metric;
    }
    double overlap = dot(error, step);
    double square = dot(weighted, step);
    if (Math.abs(overlap) > SAFE_ANGLE * Math.sqrt(errorSquare * square)) {
      addOuter(k, 1 / overlap, error, error, scale);
    } else if (square > 0) {
      // Powell's symmetric update meets the same condition, and has no small denominator.
      addOuter(k, 1 / square, error, weighted, scale);
      addOuter(k, 1 / square, weighted, error, scale);
      addOuter(k, -overlap / square / square, weighted, weighted, scale);
    }
  }

  private void addOuter(int k, double multiple, double[] a, double[] b, double[] scale) {
    for (int i = 0; i < a.length; i++) {
      if (a[i] != 0) {
        double[] row = row(k, i, a.length);
        for (int j = 0; j < b.length; j++) {
          row[j] += b[j] == 0 ? 0 : multiple * a[i] / scale[i] * b[j] / scale[j];
        }
      }
    }
  }

  /** Whether the values after a step show that some output bends far less than its estimate. */
  boolean isRefutedBy(Linearization from, double[] step, double[] values) {
    for (int k : hessians.keySet()) {
      double foreseen = dot(step, times(k, step)) / 2;
      double found = values[k] - from.values()[k] - dot(from.jacobian()[k], step);
      double noise = 4 * from.noise()[k];
      for (int i = 0; i < step.length; i++) {
        noise += 4 * Math.abs(step[i]) * from.slopeNoise(k, i);
      }
      if (Math.abs(foreseen) > 4 * Math.abs(found) + noise) {
        return true;
      }
    }
    return false;
  }

  /** Whether some output's measured diagonal is of another order than its estimate. */
  boolean isBeliedBy(double[][] measured, double[] scale) {
    for (int k = 0; k < measured.length; k++) {
      double[] sizes = diagonalSizes(k, measured[k], scale);
      if (sizes[1] > 0 && (sizes[0] > 10 * sizes[1] || sizes[1] > 10 * sizes[0])) {
        return true;
      }
    }
    return false;
  }

  /** The size of the estimated diagonal, and that of the measured one. */
  private double[] diagonalSizes(int k, double[] measured, double[] scale) {
    double[] sizes = new double[2];
    hessians
        .getOrDefault(k, Map.of())
        .forEach((i, row) -> sizes[0] += Math.abs(row[i]) * scale[i] * scale[i]);
    for (int i = 0; i < scale.length; i++) {
      sizes[1] += Math.abs(measured[i]) * scale[i] * scale[i];
    }
    return sizes;
  }

  /** Replaces the diagonals by measured second derivatives, and drops estimates that they belie. */
  void setDiagonals(double[][] measured, double[] scale) {
    for (int k = 0; k < measured.length; k++) {
      double[] sizes = diagonalSizes(k, measured[k], scale);
      if (sizes[1] > 0 && sizes[0] > 100 * sizes[1]) {
        hessians.remove(k);
      }
      double[] factors = new double[scale.length];
      for (int i = 0; i < scale.length; i++) {
        double[] row = hessians.getOrDefault(k, Map.of()).get(i);
        double ratio = row == null ? 0 : measured[k][i] / row[i];
        factors[i] = ratio > 0 && ratio < 1 ? Math.sqrt(ratio) : 1;
      }
      rescale(k, factors);
      for (int i = 0; i < scale.length; i++) {
        if (measured[k][i] != 0 || hessians.getOrDefault(k, Map.of()).containsKey(i)) {
          row(k, i, scale.length)[i] = measured[k][i];
        }
      }
    }
  }

  double diagonal(int k, int i) {
    double[] row = hessians.getOrDefault(k, Map.of()).get(i);
    return row == null ? 0 : row[i];
  }

  boolean isCurved(int k) {
    return hessians.containsKey(k);
  }

  void forget() {
    hessians.clear();
  }

  /** The change in one output's slopes that a step should bring. */
  double[] times(int k, double[] step) {
    double[] change = new double[step.length];
    hessians.getOrDefault(k, Map.of()).forEach((i, row) -> change[i] = dot(row, step));
    return change;
  }

  /** The Hessian of a weighted sum of the outputs, in scaled variables. */
  double[][] sum(double[] weights, double[] scale) {
    double[][] sum = new double[scale.length][scale.length];
    for (int k = 0; k < weights.length; k++) {
      double weight = weights[k];
      if (weight != 0) {
        hessians.getOrDefault(k, Map.of()).forEach((i, row) -> Vectors.add(sum[i], weight, row));
      }
    }
    for (int i = 0; i < scale.length; i++) {
      for (int j = 0; j < scale.length; j++) {
        sum[i][j] *= scale[i] * scale[j];
      }
    }
    return sum;
  }

  private double[] row(int k, int i, int n) {
    return hessians
        .computeIfAbsent(k, key -> new HashMap<>())
        .computeIfAbsent(i, key -> new double[n]);
  }
}
