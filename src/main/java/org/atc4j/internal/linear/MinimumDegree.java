package org.atc4j.internal.linear;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An order of elimination that keeps a factor sparse. Any order is right for any matrix of its
 * size, so one order serves until the matrix has gained many entries.
 */
public final class MinimumDegree {
  /** So few rows are quicker as one dense front. */
  private static final int DENSE = 32;

  /** The growth in entries after which the order is found again. */
  private static final double OUTGROWN = 1.25;

  private int[][] fronts = new int[0][];
  private int entries = -1;

  /** The rows that are eliminated together, in order. */
  int[][] fronts(SymmetricMatrix matrix) {
    if (matrix.count > OUTGROWN * entries) {
      entries = matrix.count;
      fronts = order(matrix);
    }
    return fronts;
  }

  private static int[][] order(SymmetricMatrix matrix) {
    int n = matrix.size();
    List<Set<Integer>> graph = Stream.<Set<Integer>>generate(HashSet::new).limit(n).toList();
    for (int e = 0; e < matrix.count; e++) {
      graph.get(matrix.rows[e]).add(matrix.columns[e]);
      graph.get(matrix.columns[e]).add(matrix.rows[e]);
    }
    ToLongFunction<Integer> key = row -> (long) graph.get(row).size() * n + row;
    var queue = new TreeSet<Long>();
    IntStream.range(0, n).forEach(row -> queue.add(key.applyAsLong(row)));
    var fronts = new ArrayList<int[]>();
    while (queue.size() > DENSE && 2 * (queue.first() / n) < queue.size()) {
      int pivot = (int) (queue.first() % n);
      Set<Integer> clique = graph.get(pivot);
      queue.remove(queue.first());
      var front = new ArrayList<>(List.of(pivot));
      for (int row : clique) {
        queue.remove(key.applyAsLong(row));
        graph.get(row).addAll(clique);
        graph.get(row).remove(row);
        graph.get(row).remove(pivot);
        if (graph.get(row).size() < clique.size()) {
          front.add(row); // It meets nothing outside the clique, so it adds no fill.
        }
      }
      front.forEach(clique::remove);
      for (int row : clique) {
        front.forEach(graph.get(row)::remove);
        queue.add(key.applyAsLong(row));
      }
      fronts.add(front.stream().mapToInt(Integer::intValue).toArray());
    }
    fronts.add(queue.stream().mapToInt(entry -> (int) (entry % n)).toArray());
    return fronts.toArray(int[][]::new);
  }
}
