package org.atc4j.internal.solver;

import java.util.List;
import java.util.Optional;
import org.atc4j.internal.calls.Linearization;
import org.atc4j.internal.calls.Model;
import org.atc4j.internal.calls.Role;
import org.atc4j.model.Optimizer;
import org.jspecify.annotations.Nullable;

/**
 * Sequential quadratic programming on one model, for goals that change from round to round. Each
 * solve starts from the last one's point, slopes and curvatures.
 */
public final class Sqp {
  /** The last steps cost one call each, so a solve goes this much further than it must. */
  static final double MARGIN = 0.01;

  final Position position;
  final double firstSize;

  /** Whether the goal is only to be feasible. */
  final boolean restores;

  StepPlanner planner;
  Goal goal;

  private final Model model;
  private final Standing standing;
  private @Nullable Step pending;
  private int escapes;

  /** Evaluates and differences the model at its start. */
  public Sqp(Model model) {
    this(new Position(model), false);
  }

  private Sqp(Position position, boolean restores) {
    this.position = position;
    this.restores = restores;
    model = position.model();
    standing = new Standing(position);
    planner = new StepPlanner(position);
    firstSize = standing.size();
    goal = restores ? Goal.feasibility(model.roles(), here()) : new Goal(model.roles(), List.of());
  }

  /** The present point, with its outputs and slopes. */
  public Linearization here() {
    return position.here();
  }

  /** The start, with its outputs and slopes. */
  public Linearization start() {
    return position.start();
  }

  /** Summaries of the present point. */
  public Standing standing() {
    return standing;
  }

  /** Takes in the size of a linked output, which the other holders may know better. */
  public void heed(int output, double size) {
    position.heed(output, size);
  }

  /** Minimises the model's objective plus these penalties, under the model's constraints. */
  public Outcome solve(List<Goal.Term> terms, Effort effort) {
    goal = new Goal(model.roles(), terms);
    return new Descent(this, effort).run();
  }

  /** Lets a user's optimiser do the same, and judges its answer. */
  public Outcome solveBy(
      Optimizer optimizer, String subsystem, List<Goal.Term> terms, double tolerance) {
    aimAt(terms, tolerance);
    if (remaining() > MARGIN * tolerance) {
      double[] point =
          new OwnSolve(model, goal, here(), MARGIN * tolerance).by(optimizer, subsystem);
      boolean settled = here().distanceTo(point) < 1e-3;
      position.jumpTo(point, LineSearch.slack(tolerance));
      // An optimiser's long strides teach little of the curvature, so that may be what is wrong.
      if (settled
          && plan(tolerance).isPresent()
          && !isOptimal(tolerance)
          && !position.isSurveyed()) {
        position.survey(tolerance);
        position.distrustCurvatures();
      }
    }
    return solve(terms, Effort.none(tolerance));
  }

  /** Plans a step under these penalties without taking it, which updates the multipliers. */
  public void aimAt(List<Goal.Term> terms, double tolerance) {
    goal = new Goal(model.roles(), terms);
    planner.confine(30);
    var unused = plan(tolerance);
  }

  /** Solves the latest goal until {@link #verify} agrees. */
  public Outcome solveAndVerify(Effort effort) {
    for (int left = 20; left > 0; left--) {
      Outcome outcome = new Descent(this, effort).run();
      if (outcome != Outcome.OPTIMAL
          || isRestored(effort.tolerance())
          || verify(effort.tolerance())) {
        return outcome;
      }
    }
    return Outcome.STALLED;
  }

  /**
   * Tests an optimum against measured curvatures, which a stale estimate cannot fool, and leaves it
   * if it is a saddle. Returns whether it stood the test.
   */
  public boolean verify(double tolerance) {
    boolean fresh = !position.isSurveyed() || escapes == 0;
    if (!position.isSurveyed()) {
      position.survey(tolerance);
    }
    position.confirm();
    planner.trustCurvatures();
    Optional<Step> step = plan(tolerance);
    if (step.isPresent()
        && isOptimal(tolerance)
        && !step.get().isBorneOut(position.bends(), tolerance)) {
      position.distrustCurvatures();
      step = plan(tolerance);
    }
    if (step.isEmpty() || !isOptimal(tolerance)) {
      return false;
    }
    if (fresh && escapes++ < 8 && SaddleEscape.tryFrom(position, step.get())) {
      var unused = plan(tolerance);
      return false;
    }
    return true;
  }

  /** Whether the present point is feasible, and no further than this from the goal's optimum. */
  boolean isOptimal(double tolerance) {
    if (pending == null || !(restores || isFeasible(tolerance))) {
      return false;
    }
    // Beside a pole, even a step within the tolerance would change the objective greatly.
    double change = Vectors.dot(pending.subproblem().gradient(new double[0]), pending.direction());
    boolean level = Math.abs(change) <= 100 * tolerance * (standing.magnitude() + firstSize);
    return (level && pending.length() <= Math.min(tolerance, planner.radius() / 10))
        || pending.isNoise();
  }

  boolean isFeasible(double tolerance) {
    return standing.isFeasible(MARGIN * tolerance);
  }

  boolean isRestored(double tolerance) {
    return restores && isFeasible(tolerance);
  }

  /** The scaled length of the step that the solver would take next. */
  public double remaining() {
    return pending == null ? Double.POSITIVE_INFINITY : pending.length();
  }

  /** The weight of each output in the Lagrangian; for a constraint, its multiplier. */
  public double[] multipliers() {
    return pending == null ? new double[model.roles().size()] : pending.weights().clone();
  }

  /**
   * How the optimum would answer other penalties; empty where the linearisation is inconsistent.
   */
  public Optional<Sensitivity> sensitivity() {
    return Optional.ofNullable(pending).map(step -> new Sensitivity(step, step.model().hessian()));
  }

  /** The same by the curvatures as they were learnt, as far as this stiffness lets them be. */
  public Optional<Sensitivity> frankSensitivity(double[] stiffness) {
    return Optional.ofNullable(pending)
        .flatMap(step -> Sensitivity.frank(position, step, stiffness));
  }

  /** How much the Lagrangian rises at a foreseen answer, by one evaluation. */
  public double riseAt(Sensitivity.Answer answer) {
    double[] base = here().values().clone();
    for (int k = 0; k < base.length; k++) {
      // To step back from a constraint gains nothing, whatever its multiplier.
      if (model.roles().get(k) == Role.INEQUALITY) {
        base[k] += Math.min(0, Vectors.dot(here().scaledRow(k), answer.direction()));
      }
    }
    return model
        .evaluate(position.pointAfter(1, answer.direction()))
        .map(values -> Vectors.dot(multipliers(), Vectors.plus(values, -1, base)))
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Moves to a foreseen answer. */
  public void moveTo(Sensitivity.Answer answer, double tolerance) {
    position.jumpTo(position.pointAfter(1, answer.direction()), 0);
    var unused = plan(tolerance);
  }

  /** Goes back to where a sensitivity was taken, and keeps the curvatures learnt since. */
  public void returnTo(Sensitivity earlier, double tolerance) {
    goal = earlier.step().subproblem().goal();
    position.returnTo(earlier.step().subproblem().at());
    var unused = plan(tolerance);
  }

  Optional<Step> plan(double tolerance) {
    planner = planner.isOutdated() ? new StepPlanner(position) : planner;
    Optional<Step> step = planner.plan(new Subproblem(here(), model.variables(), goal, false));
    if (step.isEmpty() && isFeasible(tolerance)) {
      step = planner.plan(new Subproblem(here(), model.variables(), goal, true));
    }
    pending = step.orElse(null);
    return step;
  }

  /** Minimises the violation alone. A minimum above zero may be local, so it tries other starts. */
  public boolean restoreFeasibility(double tolerance) {
    pending = null;
    planner = new StepPlanner(position);
    return Restarts.until(
        () -> {
          var unused = new Sqp(position, true).solveAndVerify(Effort.search(tolerance));
          return isFeasible(tolerance);
        },
        position,
        tolerance);
  }

  /**
   * Looks for a feasible point that halves these penalties, whatever the objective, and stays
   * there.
   */
  public boolean approach(List<Goal.Term> terms, double tolerance) {
    var distance =
        new Goal(
            model.roles().stream()
                .map(role -> role == Role.OBJECTIVE ? Role.RESPONSE : role)
                .toList(),
            terms);
    Linearization origin = here();
    boolean nearer =
        Restarts.until(
            () -> {
              var search = new Sqp(position, false);
              search.goal = distance;
              var unused = search.solveAndVerify(Effort.search(tolerance));
              return isFeasible(tolerance)
                  && distance.cost(here().values()) < distance.cost(origin.values()) / 2;
            },
            position,
            tolerance);
    if (!nearer) {
      position.returnTo(origin);
    }
    planner = new StepPlanner(position);
    var unused = plan(tolerance);
    return nearer;
  }
}
