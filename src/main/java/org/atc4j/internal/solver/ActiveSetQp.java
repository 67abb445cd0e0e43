package org.atc4j.internal.solver;

import static org.atc4j.internal.solver.Vectors.dot;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;
import org.atc4j.internal.calls.Halt;

/**
 * Minimises g·x + ½x·Hx under linear constraints, by the dual active-set method of Goldfarb and
 * Idnani (1983), whose letters these are. It needs no feasible start, never takes in a constraint
 * that depends on the active ones, and proves it when the constraints are inconsistent.
 */
final class ActiveSetQp {
  /** The squared sine below which a normal lies in the span of the active ones. */
  private static final double DEPENDENT = 1e-22;

  /** The squared sine above which an equality that already holds is worth making active. */
  private static final double INDEPENDENT = 1e-9;

  private final List<Row> rows;
  private final int n;
  private final double[] x;

  /** The columns of J, with JJᵀ the inverse of H. All but the first q span the free directions. */
  private final double[][] j;

  /** The columns of the triangle R, in which the first q columns of J meet the active normals. */
  private final double[][] r;

  private final int[] active;
  private final double[] u;

  /** For each row, 0 if inactive, else the side from which it was reached. */
  private final int[] side;

  private int q;

  /**
   * The constraint normal·x + offset ≤ 0, or = 0. A violation counts only beyond the noise of the
   * offset and of the normal, so that rounding cannot set two copies of a constraint at odds.
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Row(
      double[] normal, double offset, boolean equality, double offsetNoise, double normalNoise) {
    Row withOffset(double other) {
      return new Row(normal, other, equality, offsetNoise, normalNoise);
    }
  }

  /**
   * A minimiser.
   *
   * @param multipliers for each row, such that g + Hx + Σ multiplier·normal = 0
   * @param freeDirections vectors v with Σ vvᵀ = Z(ZᵀHZ)⁻¹Zᵀ, for the active rows' null space Z
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Solution(double[] x, double[] multipliers, double[][] freeDirections) {}

  private ActiveSetQp(double[][] factor, double[] g, List<Row> rows) {
    this.rows = rows;
    n = g.length;
    j = Vectors.copy(factor);
    r = new double[n][];
    active = new int[n];
    u = new double[n];
    side = new int[rows.size()];
    x = new double[n];
    for (double[] column : j) {
      Vectors.add(x, -dot(column, g), column);
    }
  }

  /** The columns of L⁻ᵀ, where H = LLᵀ; empty if H is not positive definite. */
  static Optional<double[][]> factor(double[][] h) {
    int n = h.length;
    double[] unit = new double[n];
    double[][] balanced = new double[n][n];
    for (int a = 0; a < n; a++) {
      if (!(h[a][a] > 0 && h[a][a] < Double.POSITIVE_INFINITY)) {
        return Optional.empty();
      }
      unit[a] = 1 / Math.sqrt(h[a][a]);
      for (int b = 0; b <= a; b++) {
        balanced[a][b] = h[a][b] * unit[a] * unit[b];
        balanced[b][a] = balanced[a][b];
      }
    }
    double[][] l;
    try {
      l =
          new CholeskyDecomposition(new Array2DRowRealMatrix(balanced, false), 0, 1e-14)
              .getL()
              .getData();
    } catch (NonPositiveDefiniteMatrixException e) {
      return Optional.empty();
    }
    double[][] columns = new double[n][n];
    for (int a = 0; a < n; a++) {
      columns[a][a] = unit[a] / l[a][a];
      for (int b = 0; b < a; b++) {
        if (l[a][b] != 0) {
          Vectors.add(columns[a], -l[a][b] / l[a][a], columns[b]);
        }
      }
    }
    return Optional.of(columns);
  }

  /** Solves with a {@link #factor} of H. Empty if the constraints are inconsistent. */
  static Optional<Solution> solve(double[][] factor, double[] g, List<Row> rows) {
    return new ActiveSetQp(factor, g, rows).solve();
  }

  private Optional<Solution> solve() {
    for (int p = 0; p < rows.size(); p++) {
      if (rows.get(p).equality() && freeShare(times(rows.get(p).normal(), 1)) > INDEPENDENT) {
        activate(p);
      }
    }
    // In exact arithmetic the method ends by itself; the limit guards against rounding.
    for (int left = 10 * (n + rows.size()); left > 0; left--) {
      Halt.ifInterrupted();
      int p = mostViolated();
      if (p < 0) {
        double[] multipliers = new double[rows.size()];
        for (int a = 0; a < q; a++) {
          multipliers[active[a]] = side[active[a]] * u[a];
        }
        return Double.isFinite(dot(x, x))
            ? Optional.of(new Solution(x, multipliers, Arrays.copyOfRange(j, q, n)))
            : Optional.empty();
      }
      if (!activate(p)) {
        break;
      }
    }
    return Optional.empty();
  }

  private int mostViolated() {
    int worst = -1;
    double most = 0;
    double length = Vectors.largest(x);
    for (int p = 0; p < rows.size(); p++) {
      Row row = rows.get(p);
      if (side[p] == 0) {
        double violation = row.equality() ? Math.abs(residual(p)) : residual(p);
        if (violation > most && violation > row.offsetNoise() + row.normalNoise() * length) {
          most = violation;
          worst = p;
        }
      }
    }
    return worst;
  }

  /** Moves onto row p, dropping the inequalities whose multipliers reach zero on the way. */
  private boolean activate(int p) {
    int sign = residual(p) >= 0 ? 1 : -1;
    double multiplier = 0;
    while (true) {
      double[] d = times(rows.get(p).normal(), -sign);
      double[] dual = backSubstitute(d);
      int leaving = -1;
      double partial = Double.POSITIVE_INFINITY;
      for (int a = 0; a < q; a++) {
        if (dual[a] > 0 && !rows.get(active[a]).equality() && u[a] / dual[a] < partial) {
          partial = u[a] / dual[a];
          leaving = a;
        }
      }
      double share = freeShare(d);
      boolean movable = share > DEPENDENT;
      double full = movable ? sign * residual(p) / (share * dot(d, d)) : Double.POSITIVE_INFINITY;
      double t = Math.min(partial, full);
      if (!Double.isFinite(t)) {
        return false;
      }
      for (int a = q; a < n && movable; a++) {
        Vectors.add(x, t * d[a], j[a]);
      }
      for (int a = 0; a < q; a++) {
        u[a] -= t * dual[a];
      }
      multiplier += t;
      if (full <= partial) {
        add(p, sign, d, multiplier);
        return true;
      }
      drop(leaving);
    }
  }

  private void add(int p, int sign, double[] d, double multiplier) {
    for (int a = n - 1; a > q; a--) {
      if (d[a] != 0) {
        double length = Math.sqrt(d[a - 1] * d[a - 1] + d[a] * d[a]);
        rotate(a - 1, d[a - 1] / length, d[a] / length);
        d[a - 1] = length;
        d[a] = 0;
      }
    }
    r[q] = d;
    active[q] = p;
    u[q] = multiplier;
    side[p] = sign;
    q++;
    // With little curvature x comes from far away, and arrives with that distance's rounding.
    for (int a = 0; a < q; a++) {
      Vectors.add(x, side[active[a]] * residual(active[a]) / r[a][a], j[a]);
    }
  }

  private void drop(int leaving) {
    side[active[leaving]] = 0;
    q--;
    for (int a = leaving; a < q; a++) {
      active[a] = active[a + 1];
      u[a] = u[a + 1];
      r[a] = r[a + 1];
    }
    for (int a = leaving; a < q; a++) {
      double length = Math.sqrt(r[a][a] * r[a][a] + r[a][a + 1] * r[a][a + 1]);
      double cos = r[a][a] / length;
      double sin = r[a][a + 1] / length;
      rotate(a, cos, sin);
      for (int b = a; b < q; b++) {
        double upper = r[b][a];
        r[b][a] = cos * upper + sin * r[b][a + 1];
        r[b][a + 1] = cos * r[b][a + 1] - sin * upper;
      }
    }
  }

  /** A Givens rotation of columns a and a + 1 of J. */
  private void rotate(int a, double cos, double sin) {
    for (int i = 0; i < n; i++) {
      double left = j[a][i];
      j[a][i] = cos * left + sin * j[a + 1][i];
      j[a + 1][i] = cos * j[a + 1][i] - sin * left;
    }
  }

  private double[] backSubstitute(double[] d) {
    double[] solution = Arrays.copyOf(d, q);
    for (int a = q - 1; a >= 0; a--) {
      solution[a] /= r[a][a];
      for (int b = 0; b < a; b++) {
        solution[b] -= solution[a] * r[a][b];
      }
    }
    return solution;
  }

  private double[] times(double[] normal, int sign) {
    double[] d = new double[n];
    for (int a = 0; a < n; a++) {
      d[a] = sign * dot(j[a], normal);
    }
    return d;
  }

  /** The share of d·d that lies in the free directions. */
  private double freeShare(double[] d) {
    double free = 0;
    for (int a = q; a < n; a++) {
      free += d[a] * d[a];
    }
    return free == 0 ? 0 : free / dot(d, d);
  }

  private double residual(int p) {
    return dot(rows.get(p).normal(), x) + rows.get(p).offset();
  }
}
