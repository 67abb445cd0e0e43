package org.atc4j.coordination;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.atc4j.internal.calls.Halt;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;

/**
 * A symmetric sparse matrix with a row for each group, in which two groups meet only where one
 * subsystem holds a copy of both. So its cost follows the number of links.
 */
final class GroupMatrix {
  private final Network network;

  /** Where each group stands in the matrix. */
  private final int[] rank;

  private final DMatrixSparseCSC matrix;
  private final int[] diagonal;

  /** For each part and two of its copies, the index of their entry. */
  private final int[][][] slots;

  private final LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> cholesky =
      LinearSolverFactory_DSCC.cholesky(FillReducing.NONE);

  GroupMatrix(Network network) {
    this.network = network;
    int n = network.groups.size();
    rank = minimumDegreeOrder(neighbours());
    matrix = new DMatrixSparseCSC(n, n);
    List<TreeSet<Integer>> columns = new ArrayList<>();
    network.groups.forEach(group -> columns.add(new TreeSet<>()));
    List<Set<Integer>> neighbours = neighbours();
    for (int g = 0; g < n; g++) {
      for (int other : neighbours.get(g)) {
        columns.get(rank[g]).add(rank[other]);
      }
    }
    matrix.nz_rows = columns.stream().flatMap(Set::stream).mapToInt(Integer::intValue).toArray();
    matrix.nz_length = matrix.nz_rows.length;
    matrix.nz_values = new double[matrix.nz_length];
    matrix.indicesSorted = true;
    for (int c = 0; c < n; c++) {
      matrix.col_idx[c + 1] = matrix.col_idx[c] + columns.get(c).size();
    }
    diagonal = new int[n];
    Arrays.setAll(diagonal, g -> slot(g, g));
    slots = new int[network.parts.size()][][];
    for (Part part : network.parts) {
      slots[part.index] =
          part.copies.stream()
              .map(a -> part.copies.stream().mapToInt(b -> slot(a.group, b.group)).toArray())
              .toArray(int[][]::new);
    }
  }

  private int slot(int row, int column) {
    return Arrays.binarySearch(
        matrix.nz_rows, matrix.col_idx[rank[column]], matrix.col_idx[rank[column] + 1], rank[row]);
  }

  /** Each group is among its own neighbours. */
  private List<Set<Integer>> neighbours() {
    List<Set<Integer>> neighbours = new ArrayList<>();
    network.groups.forEach(group -> neighbours.add(new HashSet<>()));
    for (Copy copy : network.copies) {
      copy.part.copies.forEach(other -> neighbours.get(copy.group).add(other.group));
    }
    return neighbours;
  }

  /** An order of elimination that keeps the factor sparse, which EJML does not offer. */
  private static int[] minimumDegreeOrder(List<Set<Integer>> neighbours) {
    int n = neighbours.size();
    var queue = new TreeSet<Long>();
    for (int g = 0; g < n; g++) {
      queue.add((long) neighbours.get(g).size() * n + g);
    }
    int[] rank = new int[n];
    for (int next = 0; next < n; next++) {
      Halt.ifInterrupted();
      int g = (int) (queue.first() % n);
      queue.remove(queue.first());
      rank[g] = next;
      Set<Integer> around = neighbours.get(g);
      around.remove(g);
      boolean restIsDense = around.size() == queue.size();
      for (int other : restIsDense ? Set.<Integer>of() : around) {
        queue.remove((long) neighbours.get(other).size() * n + other);
        neighbours.get(other).remove(g);
        neighbours.get(other).addAll(around);
        queue.add((long) neighbours.get(other).size() * n + other);
      }
      while (restIsDense && !queue.isEmpty()) {
        rank[(int) (queue.first() % n)] = ++next;
        queue.remove(queue.first());
      }
    }
    return rank;
  }

  void clear() {
    Arrays.fill(matrix.nz_values, 0);
  }

  /** Adds to the entry for two of a part's copies. */
  void add(Part part, int a, int b, double value) {
    matrix.nz_values[slots[part.index][a][b]] += value;
  }

  /** Solves with this added to the diagonal. Empty if the sum is not positive definite. */
  Optional<double[]> solve(double[] shift, double[] right) {
    int n = rank.length;
    DMatrixSparseCSC shifted = matrix.copy();
    var b = new DMatrixRMaj(n, 1);
    for (int g = 0; g < n; g++) {
      shifted.nz_values[diagonal[g]] += shift[g];
      b.data[rank[g]] = right[g];
    }
    if (!cholesky.setA(shifted)) {
      return Optional.empty();
    }
    var x = new DMatrixRMaj(n, 1);
    cholesky.solve(b, x);
    double[] solution = new double[n];
    Arrays.setAll(solution, g -> x.data[rank[g]]);
    return Optional.of(solution).filter(all -> Arrays.stream(all).allMatch(Double::isFinite));
  }
}
