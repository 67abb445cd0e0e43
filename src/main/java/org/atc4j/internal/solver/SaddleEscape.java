package org.atc4j.internal.solver;

import static org.atc4j.internal.solver.Vectors.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.atc4j.internal.calls.Linearization;
import org.atc4j.internal.solver.ActiveSetQp.Row;

/**
 * Leaves a stationary point that is a maximum or a saddle, which gradients alone never would. It
 * calls the model only where the curvature looks negative or was never seen.
 */
final class SaddleEscape {
  private static final double STRIDE = 0.03;

  private final Position position;
  private final Linearization at;
  private final Step step;
  private final Subproblem subproblem;

  /** The subproblem's rows, as equalities wherever leaving them would cost. */
  private final List<Row> rows = new ArrayList<>();

  private final double[][] identity;

  private SaddleEscape(Position position, Step step) {
    this.position = position;
    this.step = step;
    subproblem = step.subproblem();
    at = subproblem.at();
    int n = at.point().length;
    identity = new double[n][n];
    for (int i = 0; i < n; i++) {
      identity[i][i] = 1;
    }
    double faint = 1e3 * Vectors.largest(subproblem.gradientNoise(step.weights()));
    for (int p = 0; p < subproblem.rows().size(); p++) {
      Row row = subproblem.rows().get(p);
      boolean binding = row.equality() || step.forces()[p] > faint;
      rows.add(
          new Row(
              row.normal(),
              binding ? 0 : Math.min(0, row.offset()),
              binding,
              1e-12,
              row.normalNoise()));
    }
  }

  /** Moves downhill from the stationary point at which this step was planned, if it can. */
  static boolean tryFrom(Position position, Step step) {
    return new SaddleEscape(position, step).escape();
  }

  private boolean escape() {
    var binding = rows.stream().filter(Row::equality).toList();
    double[][] free =
        ActiveSetQp.solve(identity, new double[identity.length], binding)
            .map(ActiveSetQp.Solution::freeDirections)
            .orElse(new double[0][]);
    if (free.length == 0) {
      return false;
    }
    if (exploreUnmoved()) {
      return true;
    }
    double[][] hessian =
        subproblem.withPenalties(
            position.curvatures().sum(step.weights(), at.scale()),
            subproblem.goal().termCurvatures(at.values()));
    double[][] reduced = new double[free.length][free.length];
    for (int a = 0; a < free.length; a++) {
      double[] bent = Vectors.times(hessian, free[a]);
      for (int b = 0; b <= a; b++) {
        reduced[a][b] = dot(bent, free[b]);
        reduced[b][a] = reduced[a][b];
      }
    }
    var eigen = new EigenDecomposition(new Array2DRowRealMatrix(reduced, false));
    // A weak curvature may be a plateau's, or that of one side of an inflection.
    double size =
        Math.max(eigen.getRealEigenvalue(0), Vectors.largest(subproblem.gradient(new double[0])));
    double weak =
        at.distanceTo(position.start().point()) < STRIDE ? Double.POSITIVE_INFINITY : 1e-3 * size;
    // The eigenvalues descend.
    for (int e = free.length - 1;
        e >= Math.max(0, free.length - 3) && eigen.getRealEigenvalue(e) <= weak;
        e--) {
      double[] direction = new double[identity.length];
      for (int a = 0; a < free.length; a++) {
        Vectors.add(direction, eigen.getEigenvector(e).getEntry(a), free[a]);
      }
      if (descends(direction, STRIDE) || descends(direction, -STRIDE)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Variables that never left their starts have shown nothing of how they act together. Returns
   * whether moving them all at once went downhill.
   */
  private boolean exploreUnmoved() {
    var random = new Random(1);
    double[] wish = new double[identity.length];
    for (int i = 0; i < wish.length; i++) {
      double moved = Math.abs(at.point()[i] - position.start().point()[i]);
      double upper = position.model().variables().get(i).upper();
      double stride = (at.point()[i] < upper ? STRIDE : -STRIDE) * (0.5 + random.nextDouble());
      wish[i] = moved < 1e-5 * at.scale()[i] ? stride : 0;
    }
    if (Arrays.stream(wish).filter(stride -> stride != 0).count() <= 1) {
      return false;
    }
    allowed(wish).ifPresent(position::glanceAt);
    return descends(Vectors.times(1 / STRIDE, wish), STRIDE);
  }

  /** Moves by this stride if the Lagrangian falls there, and looks further only on a plateau. */
  private boolean descends(double[] direction, double stride) {
    Optional<double[]> point = allowed(Vectors.times(stride, direction));
    Optional<double[]> values = point.flatMap(position.model()::evaluate);
    if (point.isEmpty() || values.isEmpty()) {
      return false;
    }
    Goal goal = subproblem.goal();
    double rise = goal.cost(values.get()) - goal.cost(at.values());
    double noise = 0;
    boolean feasible = true;
    for (int k = 0; k < at.values().length; k++) {
      rise += step.multipliers()[k] * (values.get()[k] - at.values()[k]);
      noise += Math.abs(step.weights()[k]) * at.noise()[k];
      feasible &=
          goal.roles().get(k).violation(values.get()[k])
              <= STRIDE / 5 * at.reach(k) + at.noise()[k];
    }
    // The multipliers rest on slopes, whose error is that of the values over a difference step.
    noise *= 3 + Math.abs(stride) / at.coarseness();
    if (Math.abs(rise) <= noise && noise > 0 && Math.abs(stride) < 0.3) {
      return descends(direction, 4 * stride);
    }
    return feasible && rise < -noise && position.moveTo(point.get(), values.get(), 0);
  }

  /** The point nearest to a wished-for step that the rows allow, unless that is hardly a step. */
  private Optional<double[]> allowed(double[] wish) {
    return ActiveSetQp.solve(identity, Vectors.times(-1, wish), rows)
        .filter(solution -> Vectors.largest(solution.x()) > STRIDE / 100)
        .map(solution -> position.pointAfter(1, solution.x()));
  }
}
