package org.atc4j.internal.solver;

import static org.atc4j.internal.solver.Vectors.dot;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.atc4j.internal.calls.Linearization;
import org.atc4j.internal.calls.Role;
import org.atc4j.internal.solver.ActiveSetQp.Row;
import org.atc4j.model.Variable;

/** A goal linearised at one point, in scaled variables and with constraints of unit length. */
final class Subproblem {
  private final Linearization at;
  private final Goal goal;
  private final double[] gradient;
  private final double[][] termRows;

  /** The goal's constraints, in the order of {@code constrained}, and then the bounds. */
  private final List<Row> rows = new ArrayList<>();

  private final List<Integer> constrained = new ArrayList<>();
  private final double[] lengths;

  /** With {@code forgiving}, what violation is left at the point counts as none. */
  Subproblem(Linearization at, List<Variable> variables, Goal goal, boolean forgiving) {
    this.at = at;
    this.goal = goal;
    int n = variables.size();
    gradient = new double[n];
    lengths = new double[at.values().length];
    for (int k = 0; k < lengths.length; k++) {
      Role role = goal.roles().get(k);
      if (role == Role.OBJECTIVE) {
        Vectors.add(gradient, 1, at.scaledRow(k));
      } else if (role.isConstraint()) {
        addConstraint(k, role, forgiving);
      }
    }
    for (int i = 0; i < n; i++) {
      addBound(i, -1, variables.get(i).lower());
      addBound(i, 1, variables.get(i).upper());
    }
    termRows = new double[goal.terms().size()][];
    for (int t = 0; t < termRows.length; t++) {
      termRows[t] = at.scaledRow(goal.terms().get(t).output());
    }
  }

  private void addConstraint(int k, Role role, boolean forgiving) {
    double[] normal = at.scaledRow(k);
    double norm = Vectors.norm(normal);
    double length = norm > 0 ? norm : 1;
    double slopeNoise = 0;
    for (int i = 0; i < normal.length; i++) {
      slopeNoise += at.slopeNoise(k, i) * at.scale()[i];
    }
    double value = forgiving && role.violation(at.values()[k]) > 0 ? 0 : at.values()[k];
    // A wide margin would make an inequality's multiplier jump as it comes into play.
    double noise = 4 * at.noise()[k] / length;
    lengths[k] = length;
    constrained.add(k);
    rows.add(
        new Row(
            Vectors.times(1 / length, normal),
            value / length,
            role.isEquality(),
            forgiving || role.isEquality() ? noise : Math.min(noise, 1e-8),
            role == Role.LINK
                ? 1e-12 + slopeNoise / length / 1e3
                : 1e-12 + 2 * slopeNoise / length));
  }

  private void addBound(int i, int side, double bound) {
    if (Double.isFinite(bound) && at.scale()[i] > 0) {
      double[] normal = new double[gradient.length];
      normal[i] = side;
      rows.add(
          new Row(normal, side * (at.point()[i] - bound) / at.scale()[i], false, 1e-14, 1e-12));
    }
  }

  Linearization at() {
    return at;
  }

  Goal goal() {
    return goal;
  }

  List<Row> rows() {
    return rows;
  }

  boolean isBound(int row) {
    return row >= constrained.size();
  }

  /** The scaled slopes of the output under each penalty. */
  double[][] termRows() {
    return termRows;
  }

  /** The gradient of the objective, plus that of penalties with these slopes. */
  double[] gradient(double[] slopes) {
    double[] sum = gradient.clone();
    for (int t = 0; t < slopes.length; t++) {
      Vectors.add(sum, slopes[t], termRows[t]);
    }
    return sum;
  }

  /** A Hessian of the model, plus that of penalties with these curvatures. */
  double[][] withPenalties(double[][] hessian, double[] curvatures) {
    double[][] sum = Vectors.copy(hessian);
    for (int t = 0; t < curvatures.length; t++) {
      Vectors.addOuter(sum, curvatures[t], termRows[t], termRows[t]);
    }
    return sum;
  }

  /** The factor of a Hessian with the goal's penalties; empty if that is not convex. */
  Optional<double[][]> factor(double[][] hessian) {
    return ActiveSetQp.factor(withPenalties(hessian, goal.termCurvatures(at.values())));
  }

  /** The quadratic program's step; empty if the linearised constraints are inconsistent. */
  Optional<Step> solve(ConvexModel model) {
    double[] slopes = goal.termSlopes(at.values());
    return ActiveSetQp.solve(model.factor(), gradient(slopes), rows)
        .map(solution -> step(model, solution.x(), solution.multipliers()));
  }

  /**
   * The step again, now that the outputs at its end are known: their departure from the
   * linearisation is made up for in advance. This is the second-order correction.
   */
  Optional<double[]> corrected(Step step, double[] reached) {
    var shifted = new ArrayList<>(rows);
    for (int p = 0; p < constrained.size(); p++) {
      int k = constrained.get(p);
      Row row = rows.get(p);
      shifted.set(p, row.withOffset(reached[k] / lengths[k] - dot(row.normal(), step.direction())));
    }
    // The Hessian already holds the curvature of each output times its expected slope.
    double[] slopes = goal.termSlopes(at.values());
    double[] curvatures = goal.termCurvatures(at.values());
    for (int t = 0; t < slopes.length; t++) {
      int k = goal.terms().get(t).output();
      slopes[t] +=
          curvatures[t] * (reached[k] - at.values()[k] - dot(termRows[t], step.direction()));
    }
    return ActiveSetQp.solve(step.model().factor(), gradient(slopes), shifted)
        .map(ActiveSetQp.Solution::x);
  }

  private Step step(ConvexModel model, double[] direction, double[] rowMultipliers) {
    double[] weights = goal.slopes(at.values());
    double[] curvatures = goal.termCurvatures(at.values());
    for (int t = 0; t < curvatures.length; t++) {
      weights[goal.terms().get(t).output()] += curvatures[t] * dot(termRows[t], direction);
    }
    double[] multipliers = new double[weights.length];
    var active = new BitSet();
    for (int p = 0; p < rows.size(); p++) {
      Row row = rows.get(p);
      active.set(p, row.equality() || rowMultipliers[p] != 0);
      if (p < constrained.size() && active.get(p)) {
        int k = constrained.get(p);
        multipliers[k] = rowMultipliers[p] / lengths[k];
        double borne = model.braced().get(p) ? model.bracing() * dot(row.normal(), direction) : 0;
        double whole = multipliers[k] + borne / lengths[k];
        weights[k] += row.equality() ? whole : Math.max(0, whole);
      }
    }
    double slope = dot(gradient(goal.termSlopes(at.values())), direction);
    return new Step(this, model, direction, slope, weights, multipliers, rowMultipliers, active);
  }

  /** The rounding error in each scaled entry of the gradient of a weighted sum of outputs. */
  double[] gradientNoise(double[] weights) {
    double[] noise = new double[gradient.length];
    for (int k = 0; k < weights.length; k++) {
      for (int i = 0; i < noise.length && weights[k] != 0; i++) {
        noise[i] += Math.abs(weights[k]) * at.slopeNoise(k, i) * at.scale()[i];
      }
    }
    return noise;
  }
}
