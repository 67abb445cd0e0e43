package org.atc4j.internal.linear;

import java.util.function.IntPredicate;

/**
 * A dense frontal matrix, of which the lower triangle is kept. Its fully summed rows are eliminated
 * from the last row upwards, by the 1×1 and 2×2 pivots of Duff and Reid (1983).
 */
final class Front {
  /** The least ratio of a pivot to its column: first a safe one, then one that saves a delay. */
  private static final double[] PIVOT_THRESHOLDS = {0.01, 1e-8};

  /** Where each row stands in the whole matrix. */
  final int[] index;

  /** The rows that are left, which are the first. */
  int size;

  int negativePivots;
  boolean singular;

  private final double[][] a;
  private final boolean[] summed;

  /** Whether an eliminated row makes a 2×2 pivot with the row before it. */
  private final boolean[] paired;

  Front(int[] index, IntPredicate isSummed) {
    this.index = index;
    size = index.length;
    a = new double[size][];
    summed = new boolean[size];
    paired = new boolean[size];
    for (int i = 0; i < size; i++) {
      a[i] = new double[i + 1];
      summed[i] = isSummed.test(index[i]);
    }
  }

  double get(int i, int j) {
    return i >= j ? a[i][j] : a[j][i];
  }

  void add(int i, int j, double value) {
    a[Math.max(i, j)][Math.min(i, j)] += value;
  }

  /** Eliminates all that it stably can. The rest is for a later front. */
  void eliminate() {
    boolean found = true;
    while (found) {
      found = pivot(PIVOT_THRESHOLDS[0]) || pivot(PIVOT_THRESHOLDS[1]);
    }
  }

  private boolean pivot(double threshold) {
    for (int p = size - 1; p >= 0; p--) {
      if (!summed[p]) {
        continue;
      }
      if (!(Math.abs(a[p][p]) < threshold * largest(p, p))) {
        swap(p, size - 1);
        eliminateOne();
        return true;
      }
      int row = p;
      int q = Vectors.argMax(size, i -> summed[i] && i != row ? Math.abs(get(i, row)) : -1);
      if (summed[q] && q != p && isStable(p, q, threshold)) {
        swap(Math.max(p, q), size - 1);
        swap(Math.min(p, q), size - 2);
        eliminateTwo();
        return true;
      }
    }
    return false;
  }

  private boolean isStable(int p, int q, double threshold) {
    double off = Math.abs(get(p, q));
    double determinant = Math.abs(a[p][p] * a[q][q] - off * off);
    double inP = largest(p, q);
    double inQ = largest(q, p);
    double growth =
        Math.max(Math.abs(a[q][q]) * inP + off * inQ, off * inP + Math.abs(a[p][p]) * inQ);
    return determinant > threshold * growth;
  }

  /** The largest entry of a column, off the diagonal and outside one more row. */
  private double largest(int column, int except) {
    double most = 0;
    for (int i = 0; i < size; i++) {
      double entry = Math.abs(get(i, column));
      if (entry > most && i != column && i != except) {
        most = entry;
      }
    }
    return most;
  }

  private void eliminateOne() {
    double[] row = a[--size];
    if (!(Math.abs(row[size]) > 0)) {
      singular = true;
      row[size] = Double.POSITIVE_INFINITY;
    }
    negativePivots += row[size] < 0 ? 1 : 0;
    for (int i = 0; i < size; i++) {
      subtract(a[i], row[i] / row[size], row);
    }
  }

  private void eliminateTwo() {
    int p = size - 1;
    size -= 2;
    paired[p] = true;
    negativePivots += determinant(p) < 0 ? 1 : a[p][p] < 0 ? 2 : 0;
    for (int i = 0; i < size; i++) {
      subtract(a[i], solveLast(p, a[p][i], a[p - 1][i]), a[p]);
      subtract(a[i], solveFirst(p, a[p][i], a[p - 1][i]), a[p - 1]);
    }
  }

  private double determinant(int p) {
    return a[p][p] * a[p - 1][p - 1] - a[p][p - 1] * a[p][p - 1];
  }

  private double solveLast(int p, double last, double first) {
    return (a[p - 1][p - 1] * last - a[p][p - 1] * first) / determinant(p);
  }

  private double solveFirst(int p, double last, double first) {
    return (a[p][p] * first - a[p][p - 1] * last) / determinant(p);
  }

  private static void subtract(double[] target, double factor, double[] source) {
    if (factor != 0) {
      for (int j = 0; j < target.length; j++) {
        target[j] -= factor * source[j];
      }
    }
  }

  /** Exchanges two rows that are left, with {@code i} not after {@code j}. */
  private void swap(int i, int j) {
    if (i == j) {
      return;
    }
    for (int k = 0; k < index.length; k++) {
      if (k != i && k != j) {
        double entry = get(i, k);
        a[Math.max(i, k)][Math.min(i, k)] = get(j, k);
        a[Math.max(j, k)][Math.min(j, k)] = entry;
      }
    }
    double diagonal = a[i][i];
    a[i][i] = a[j][j];
    a[j][j] = diagonal;
    int place = index[i];
    index[i] = index[j];
    index[j] = place;
    boolean flag = summed[i];
    summed[i] = summed[j];
    summed[j] = flag;
  }

  /** This front's part of the forward substitution, in place. */
  void forward(double[] x) {
    for (int p = index.length - 1; p >= size; p -= paired[p] ? 2 : 1) {
      if (paired[p]) {
        double last = solveLast(p, x[index[p]], x[index[p - 1]]);
        double first = solveFirst(p, x[index[p]], x[index[p - 1]]);
        for (int i = 0; i < p - 1; i++) {
          x[index[i]] -= a[p][i] * last + a[p - 1][i] * first;
        }
      } else {
        double solved = x[index[p]] / a[p][p];
        for (int i = 0; i < p; i++) {
          x[index[i]] -= a[p][i] * solved;
        }
      }
    }
  }

  /** Its part of the back substitution, in place. */
  void backward(double[] x) {
    for (int p = size; p < index.length; p++) {
      if (p + 1 < index.length && paired[p + 1]) {
        double first = remainder(p, p, x);
        double last = remainder(p + 1, p, x);
        x[index[p++]] = solveFirst(p, last, first);
        x[index[p]] = solveLast(p, last, first);
      } else {
        x[index[p]] = remainder(p, p, x) / a[p][p];
      }
    }
  }

  private double remainder(int row, int solved, double[] x) {
    double sum = x[index[row]];
    for (int i = 0; i < solved; i++) {
      sum -= a[row][i] * x[index[i]];
    }
    return sum;
  }
}
