package org.atc4j.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * The multifrontal LDLᵀ factorisation of a sparse symmetric matrix that may be indefinite (Duff and
 * Reid, 1983). Its cost follows the nonzeros, for a long chain and a wide block alike.
 */
public final class Ldl {
  /** Steps of iterative refinement, which make each entry accurate beside its own row's terms. */
  private static final int REFINEMENTS = 2;

  private final SymmetricMatrix matrix;
  private final double[] shift;
  private final List<Front> fronts = new ArrayList<>();
  private int negativePivots;
  private boolean singular;

  /** Factorises matrix + diag(shift). A row whose shift is infinite is left out. */
  public Ldl(SymmetricMatrix matrix, double[] shift, MinimumDegree ordering) {
    this.matrix = matrix;
    this.shift = shift;
    int[][] pivots = ordering.fronts(matrix);
    int[] frontOf = new int[shift.length];
    for (int f = 0; f < pivots.length; f++) {
      for (int row : pivots[f]) {
        frontOf[row] = f;
      }
    }
    var entries = new Buckets(pivots.length, matrix.count);
    for (int e = 0; e < matrix.count; e++) {
      if (isKept(matrix.rows[e]) && isKept(matrix.columns[e])) {
        entries.add(Math.min(frontOf[matrix.rows[e]], frontOf[matrix.columns[e]]), e);
      }
    }
    var children = new Buckets(pivots.length, pivots.length);
    var rows = new Rows(shift.length);
    for (int f = 0; f < pivots.length; f++) {
      int current = f;
      Arrays.stream(pivots[f]).filter(this::isKept).forEach(rows::place);
      entries.forEach(f, e -> rows.place(matrix.rows[e]));
      entries.forEach(f, e -> rows.place(matrix.columns[e]));
      children.forEach(f, c -> rows.placeAll(fronts.get(c)));
      var front = new Front(rows.all(), row -> frontOf[row] <= current);
      for (int row : pivots[f]) {
        if (isKept(row)) {
          front.add(rows.place(row), rows.place(row), matrix.diagonal[row] + shift[row]);
        }
      }
      entries.forEach(
          f,
          e ->
              front.add(
                  rows.place(matrix.rows[e]), rows.place(matrix.columns[e]), matrix.values[e]));
      children.forEach(f, c -> extendAdd(front, fronts.get(c), rows));
      rows.clear();
      front.eliminate();
      fronts.add(front);
      negativePivots += front.negativePivots;
      int parent = pivots.length;
      for (int i = 0; i < front.size; i++) {
        parent = frontOf[front.index[i]] > f ? Math.min(parent, frontOf[front.index[i]]) : parent;
      }
      singular |= front.singular || (front.size > 0 && parent == pivots.length);
      if (parent < pivots.length) {
        children.add(parent, f);
      }
    }
  }

  private static void extendAdd(Front parent, Front child, Rows rows) {
    for (int i = 0; i < child.size; i++) {
      for (int j = 0; j <= i; j++) {
        parent.add(rows.place(child.index[i]), rows.place(child.index[j]), child.get(i, j));
      }
    }
  }

  private boolean isKept(int row) {
    return Double.isFinite(shift[row]);
  }

  /** Whether the matrix is regular, and has just so many negative eigenvalues. */
  public boolean hasInertia(int negative) {
    return !singular && negativePivots == negative;
  }

  /** The solution, which is zero in the rows that were left out. */
  public double[] solve(double[] right) {
    double[] x = substitute(right);
    for (int step = 0; step < REFINEMENTS; step++) {
      double[] residual = matrix.times(x);
      for (int i = 0; i < x.length; i++) {
        residual[i] = isKept(i) ? right[i] - residual[i] - shift[i] * x[i] : 0;
      }
      x = Vectors.plus(x, 1, substitute(residual));
    }
    return x;
  }

  private double[] substitute(double[] right) {
    double[] x = Vectors.of(right.length, i -> isKept(i) ? right[i] : 0);
    fronts.forEach(front -> front.forward(x));
    for (int f = fronts.size() - 1; f >= 0; f--) {
      fronts.get(f).backward(x);
    }
    return x;
  }

  /** Linked lists of numbers, one for each front. */
  private static final class Buckets {
    private final int[] first;
    private final int[] next;

    Buckets(int buckets, int items) {
      first = new int[buckets];
      next = new int[items];
      Arrays.fill(first, -1);
    }

    void add(int bucket, int item) {
      next[item] = first[bucket];
      first[bucket] = item;
    }

    void forEach(int bucket, IntConsumer action) {
      for (int item = first[bucket]; item >= 0; item = next[item]) {
        action.accept(item);
      }
    }
  }

  /** The rows of the front that is being assembled, each with its place in that front. */
  private static final class Rows {
    private final int[] rows;
    private final int[] places;
    private int count;

    Rows(int size) {
      rows = new int[size];
      places = new int[size];
    }

    int place(int row) {
      if (places[row] >= count || rows[places[row]] != row) {
        places[row] = count;
        rows[count++] = row;
      }
      return places[row];
    }

    void placeAll(Front child) {
      for (int i = 0; i < child.size; i++) {
        place(child.index[i]);
      }
    }

    int[] all() {
      return Arrays.copyOf(rows, count);
    }

    void clear() {
      count = 0;
    }
  }
}
