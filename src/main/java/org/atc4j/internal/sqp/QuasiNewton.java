package org.atc4j.internal.sqp;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.atc4j.internal.derivatives.Gradient;
import org.atc4j.internal.linear.SymmetricMatrix;
import org.atc4j.internal.linear.Vectors;

/**
 * The Hessian of one output, over just the variables whose slopes were seen to change: the
 * partitioned updates of Griewank and Toint (1982). It starts as the measured diagonal.
 */
final class QuasiNewton {
  /** The least cosine between step and residual for SR1. Below it, Powell's update stands in. */
  private static final double SAFE_COSINE = 1e-3;

  /**
   * The Hessian is sized by a factor in this range, if its terms add up to a share of their sum.
   */
  private static final double LEAST_FACTOR = 0.1;

  private static final double MOST_FACTOR = 0.8;
  private static final double DEFINITE = 0.5;

  private Gradient seed;

  private final BitSet updated = new BitSet();

  /** The variables that the updates have touched, and the sum of the updates over them. */
  private int[] index = new int[0];

  private double[][] updates = new double[0][];

  QuasiNewton(Gradient diagonal) {
    seed = diagonal;
  }

  /** Meets the secant equation for a step, unless it holds already to within the noise. */
  void update(double[] step, Gradient before, Gradient after, double[] scale) {
    double[] residual = new double[step.length];
    double[] error = new double[step.length];
    after.addTo(residual, 1);
    before.addTo(residual, -1);
    for (Gradient gradient : List.of(before, after)) {
      for (int e = 0; e < gradient.index().length; e++) {
        error[gradient.index()[e]] += gradient.error()[e];
      }
    }
    for (int e = 0; e < seed.index().length; e++) {
      int i = seed.index()[e];
      error[i] += updated.get(i) ? 0 : seed.error()[e] * Math.abs(step[i]);
    }
    size(step, Vectors.dot(residual, step));
    forEach(
        (i, j, value) -> {
          residual[i] -= value * step[j];
          residual[j] -= i == j ? 0 : value * step[i];
        });
    int[] missed =
        IntStream.range(0, step.length).filter(i -> Math.abs(residual[i]) > error[i]).toArray();
    if (missed.length > 0) {
      widen(missed);
      double[] unit = Vectors.of(index.length, e -> scale[index[e]]);
      add(
          Vectors.of(index.length, e -> unit[e] == 0 ? 0 : step[index[e]] / unit[e]),
          Vectors.of(index.length, e -> residual[index[e]] * unit[e]),
          unit);
    }
  }

  /** Oren and Luenberger's sizing: where one curvature has fallen, the others likely have too. */
  private void size(double[] step, double seen) {
    var terms = DoubleStream.builder();
    forEach((i, j, value) -> terms.add((i == j ? 1 : 2) * value * step[i] * step[j]));
    double[] all = terms.build().toArray();
    double held = Arrays.stream(all).sum();
    double ratio = seen / held;
    if (ratio > 0
        && ratio < MOST_FACTOR
        && Math.abs(held) > DEFINITE * Arrays.stream(all).map(Math::abs).sum()) {
      double factor = Math.max(ratio, LEAST_FACTOR);
      seed = new Gradient(seed.index(), Vectors.times(factor, seed.slope()), seed.error());
      Arrays.setAll(updates, a -> Vectors.times(factor, updates[a]));
    }
  }

  private void widen(int[] variables) {
    int[] wider =
        IntStream.concat(Arrays.stream(index), Arrays.stream(variables)).distinct().toArray();
    updates = Arrays.copyOf(updates, wider.length);
    for (int e = index.length; e < wider.length; e++) {
      updates[e] = new double[e + 1];
    }
    index = wider;
    Arrays.stream(variables).forEach(updated::set);
  }

  /** Both updates are (r·vᵀ + v·rᵀ)/vᵀs − rᵀs·v·vᵀ/(vᵀs)², with v = r for SR1 and v = s for PSB. */
  private void add(double[] s, double[] r, double[] unit) {
    double rs = Vectors.dot(r, s);
    boolean safe = Math.abs(rs) > SAFE_COSINE * Math.sqrt(Vectors.dot(r, r) * Vectors.dot(s, s));
    double[] v = safe ? r : s;
    double vs = Vectors.dot(v, s);
    for (int a = 0; a < index.length; a++) {
      for (int b = 0; b <= a; b++) {
        double change =
            (r[a] * v[b] + v[a] * r[b] - rs / vs * v[a] * v[b]) / vs / unit[a] / unit[b];
        updates[a][b] += Double.isFinite(change) ? change : 0;
      }
    }
  }

  /** Visits the terms that add up to the diagonal and one triangle. */
  void forEach(SymmetricMatrix.EntryAction action) {
    for (int e = 0; e < seed.index().length; e++) {
      action.accept(seed.index()[e], seed.index()[e], seed.slope()[e]);
    }
    for (int a = 0; a < index.length; a++) {
      for (int b = 0; b <= a; b++) {
        action.accept(index[a], index[b], updates[a][b]);
      }
    }
  }
}
