package org.atc4j.internal.verdict;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.atc4j.internal.linear.Ldl;
import org.atc4j.internal.linear.SymmetricMatrix;
import org.atc4j.internal.linear.Vectors;
import org.atc4j.internal.sqp.Iterate;
import org.atc4j.internal.sqp.LinearModel;
import org.atc4j.internal.sqp.WorkingSet;

/** The moves that keep to a working set, with a metric in which to solve and project. */
final class TangentSpace {
  /** The dual regularisation. Rows nearer than its root to being dependent count as one. */
  private static final double REGULARIZATION = 1e-13;

  private final LinearModel linear;

  private final Ldl ldl;

  /** The metric is a Hessian plus a diagonal. */
  TangentSpace(LinearModel linear, WorkingSet working, SymmetricMatrix hessian, double[] diagonal) {
    this.linear = linear;

    int n = diagonal.length;
    SymmetricMatrix kkt = linear.kkt(hessian);
    IntPredicate left =
        i ->
            i < n
                ? working.columns().get(i) || linear.unknowns.scale(i) == 0
                : !working.rows().get(i - n);
    ldl =
        linear.factor(
            kkt,
            Vectors.of(
                kkt.size(),
                i ->
                    left.test(i)
                        ? Double.POSITIVE_INFINITY
                        : i < n ? diagonal[i] / linear.unit() : -REGULARIZATION));
  }

  /** With the Euclidean metric of the scaled unknowns. */
  static TangentSpace euclidean(LinearModel linear, WorkingSet working) {
    int n = linear.unknowns.size();
    return new TangentSpace(
        linear, working, new SymmetricMatrix(n), Vectors.of(n, j -> linear.unit()));
  }

  /** The move that a force brings about, while each working row changes by as much as is given. */
  double[] solve(double[] force, double[] changes) {
    int n = force.length;
    double[] right =
        Vectors.of(n + changes.length, i -> i < n ? force[i] / linear.unit() : changes[i - n]);
    return Arrays.copyOf(ldl.solve(right), n);
  }

  /** The same with the rows kept as they are. */
  double[] solve(double[] force) {
    return solve(force, new double[linear.rows.size()]);
  }

  /** The least move that takes back what the working rows have changed by at an iterate. */
  double[] correction(Iterate at) {
    double[] changes = Vectors.times(-1, linear.residuals(at));
    return solve(new double[linear.unknowns.size()], changes);
  }
}
