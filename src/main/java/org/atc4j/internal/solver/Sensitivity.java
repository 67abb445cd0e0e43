package org.atc4j.internal.solver;

import static org.atc4j.internal.solver.Vectors.dot;

import java.util.ArrayList;
import java.util.Optional;
import org.atc4j.internal.calls.Linearization;
import org.atc4j.internal.calls.Role;

/**
 * How a subsystem's linked values would answer other penalties, by the quadratic model that its
 * solver ended with. It calls no model, and shows nothing of the subsystem but those values and a
 * few scalars. It is piecewise linear, so it knows where a constraint would come into play.
 */
public final class Sensitivity {
  private final Step step;
  private final Subproblem subproblem;
  private final Linearization at;
  private final double[][] hessian;
  private final double[] gradient;

  /** What it would cost to remove the violation that is left. */
  private final double debt;

  Sensitivity(Step step, double[][] hessian) {
    this.step = step;
    this.hessian = hessian;
    subproblem = step.subproblem();
    at = subproblem.at();
    gradient = subproblem.gradient(new double[0]);
    double owed = 0;
    for (int k = 0; k < at.values().length; k++) {
      double value = at.values()[k];
      owed += subproblem.goal().roles().get(k).violation(value) > 0 ? step.weights()[k] * value : 0;
    }
    debt = owed;
  }

  /** With the learnt curvatures unblended, and made convex only as far as this stiffness needs. */
  static Optional<Sensitivity> frank(Position position, Step step, double[] stiffness) {
    Linearization at = position.here();
    Goal goal = step.subproblem().goal();
    var terms = new ArrayList<Goal.Term>();
    goal.terms()
        .forEach(
            term ->
                terms.add(
                    new Goal.Term(
                        term.output(), new Penalty.Quadratic(0, 0, stiffness[terms.size()]))));
    var stiff =
        new Subproblem(at, position.model().variables(), new Goal(goal.roles(), terms), false);
    double[][] learnt = position.curvatures().sum(step.weights(), at.scale());
    return ConvexModel.of(stiff, learnt, step.weights(), step.active())
        .map(model -> new Sensitivity(step, model.hessian()));
  }

  Step step() {
    return step;
  }

  /** The subsystem's objective, with what it would cost to remove its remaining violation. */
  public double objective() {
    return at.values()[subproblem.goal().roles().indexOf(Role.OBJECTIVE)] + debt;
  }

  /** The scaled distance by which the subsystem's constraints are still violated. */
  public double violation() {
    return subproblem.rows().stream()
        .mapToDouble(row -> row.equality() ? Math.abs(row.offset()) : row.offset())
        .reduce(0, Math::max);
  }

  /** The rounding error of {@link #objective}. */
  public double noise() {
    double sum = 0;
    for (int k = 0; k < at.values().length; k++) {
      sum += Math.abs(step.weights()[k]) * at.noise()[k];
    }
    return sum;
  }

  /** The answers under penalties of this stiffness; empty if it is too low for convexity. */
  public Optional<Spring> under(double[] stiffness) {
    double[][] whole = subproblem.withPenalties(hessian, stiffness);
    for (int i = 0; i < whole.length; i++) {
      // A stiff penalty must not drown, in rounding, the directions that it leaves free.
      whole[i][i] *= 1 + 1e-12;
    }
    return ActiveSetQp.factor(whole).map(Spring::new);
  }

  /** The subsystem under penalties of one stiffness. */
  public final class Spring {
    private final double[][] factor;

    private Spring(double[][] factor) {
      this.factor = factor;
    }

    /** The answer to penalties that have these slopes at the present values. */
    public Optional<Answer> answer(double[] slopes) {
      return ActiveSetQp.solve(factor, subproblem.gradient(slopes), subproblem.rows())
          .map(Answer::new);
    }
  }

  /** One foreseen answer. */
  public final class Answer {
    private final ActiveSetQp.Solution solution;
    private final double[] changes;

    private Answer(ActiveSetQp.Solution solution) {
      this.solution = solution;
      changes = Vectors.times(subproblem.termRows(), solution.x());
    }

    double[] direction() {
      return solution.x();
    }

    /** The change of one linked value. */
    public double change(int term) {
      return changes[term];
    }

    /** The change of {@link #objective}. */
    public double cost() {
      double[] d = solution.x();
      return dot(gradient, d) + dot(d, Vectors.times(hessian, d)) / 2 - debt;
    }

    /** The scaled distance that the subsystem's variables would move. */
    public double distance() {
      return Vectors.largest(solution.x());
    }

    /** How much of the cost may be the rounding error of the differences. */
    public double doubt() {
      return step.doubt(solution.x());
    }

    /** How far each linked value gives way to the slope on each other. */
    public double[][] compliance() {
      double[][] compliance = new double[changes.length][changes.length];
      for (double[] direction : solution.freeDirections()) {
        double[] change = Vectors.times(subproblem.termRows(), direction);
        Vectors.addOuter(compliance, 1, change, change);
      }
      return compliance;
    }
  }
}
