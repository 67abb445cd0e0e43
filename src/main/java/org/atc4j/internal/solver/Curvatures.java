package org.atc4j.internal.solver;

import static org.atc4j.internal.solver.Vectors.dot;

import java.util.HashMap;
import java.util.Map;
import org.atc4j.internal.evaluation.Linearization;

/**
 * An estimate of each output's Hessian, by symmetric rank-one updates (Nocedal and Wright, section
 * 6.2). Kept apart, the estimates stay valid when the multipliers change from round to round, and
 * an output that is curved in few directions is learnt in as few steps.
 */
final class Curvatures {
  /** The cosine below which a rank-one update would magnify its own error. */
  private static final double SAFE_ANGLE = 0.02;

  /** For each curved output, the rows of its Hessian that are not all zero. */
  private final Map<Integer, Map<Integer, double[]>> hessians = new HashMap<>();

  /** Makes each estimate agree with the change of its slopes between two points. */
  void learn(Linearization from, Linearization to) {
    int n = to.point().length;
    double[] scale = to.scale();
    double[] step = Vectors.plus(to.point(), -1, from.point());
    for (int k = 0; k < to.values().length; k++) {
      double[] foreseen = times(k, step);
      double[] error = new double[n];
      double[] felt = new double[n];
      boolean surprised = false;
      for (int i = 0; i < n; i++) {
        double miss = to.jacobian()[k][i] - from.jacobian()[k][i] - foreseen[i];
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

  private void update(int k, double[] error, double[] step, double[] scale) {
    double overlap = dot(error, step);
    if (Math.abs(overlap) > SAFE_ANGLE * Vectors.norm(error) * Vectors.norm(step)) {
      addOuter(k, 1 / overlap, error, error, scale);
    } else {
      // Powell's symmetric update meets the same condition, and has no small denominator.
      double square = dot(step, step);
      addOuter(k, 1 / square, error, step, scale);
      addOuter(k, 1 / square, step, error, scale);
      addOuter(k, -overlap / (square * square), step, step, scale);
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

  /** Replaces the diagonals by measured second derivatives, and drops estimates that they belie. */
  void setDiagonals(double[][] measured, double[] scale) {
    for (int k = 0; k < measured.length; k++) {
      double estimated = 0;
      double found = 0;
      for (var row : hessians.getOrDefault(k, Map.of()).entrySet()) {
        int i = row.getKey();
        estimated += Math.abs(row.getValue()[i]) * scale[i] * scale[i];
        found += Math.abs(measured[k][i]) * scale[i] * scale[i];
      }
      if (found > 0 && estimated > 100 * found) {
        hessians.remove(k);
      }
      for (int i = 0; i < scale.length; i++) {
        if (measured[k][i] != 0 || hessians.getOrDefault(k, Map.of()).containsKey(i)) {
          row(k, i, scale.length)[i] = measured[k][i];
        }
      }
    }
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
    return hessians.computeIfAbsent(k, key -> new HashMap<>()).computeIfAbsent(i, key -> new double[n]);
  }
}
