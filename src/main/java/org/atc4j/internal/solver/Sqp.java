package org.atc4j.internal.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.atc4j.internal.evaluation.Linearization;
import org.atc4j.internal.evaluation.Model;
import org.atc4j.internal.evaluation.Outputs;
import org.atc4j.model.Optimizer;
import org.jspecify.annotations.Nullable;

/**
 * Sequential quadratic programming on one model, for goals that change from round to round. Each
 * solve starts from the last one's point, slopes and curvatures.
 */
public final class Sqp {
  /** The last steps cost one call each, so a solve goes this much further than it must. */
  private static final double MARGIN = 0.01;

  /** How many times its first scale a variable must run, unhindered, to count as unbounded. */
  private static final double RUNAWAY = 1e10;

  private static final double[] RESTART_RADII = {0.3, 1, 1, 3, 3, 10};

  private final Position position;
  private final Model model;
  private final boolean seeksFeasibility;
  private StepPlanner planner;
  private Goal goal;
  private @Nullable Step pending;
  private int escapes;

  /** Evaluates and differences the model at its start. */
  public Sqp(Model model) {
    this(new Position(model), false);
  }

  private Sqp(Position position, boolean seeksFeasibility) {
    this.position = position;
    this.model = position.model();
    this.seeksFeasibility = seeksFeasibility;
    planner = new StepPlanner(position);
    goal = seeksFeasibility ? Goal.feasibility(model.roles(), here()) : new Goal(model.roles(), List.of());
  }

  /** The present point, with its outputs and slopes. */
  public Linearization here() {
    return position.here();
  }

  /** The start, with its outputs and slopes. */
  public Linearization start() {
    return position.start();
  }

  /** Minimises the model's objective plus these penalties, under the model's constraints. */
  public Outcome solve(List<Goal.Term> terms, Effort effort) {
    goal = new Goal(model.roles(), terms);
    return iterate(effort);
  }

  /** Lets a user's optimiser do the same, and judges its answer. */
  public Outcome solveBy(Optimizer optimizer, String subsystem, List<Goal.Term> terms, double tolerance) {
    var judge = new Effort(tolerance, 0, 0);
    goal = new Goal(model.roles(), terms);
    if (plan(tolerance).isEmpty() || !isOptimal(MARGIN * tolerance)) {
      double[] point = new OwnSolve(model, goal, here(), MARGIN * tolerance).by(optimizer, subsystem);
      jumpTo(point, Math.min(tolerance, 1e-5));
    }
    return iterate(judge);
  }

  /** Solves the latest goal until {@link #verify} agrees. */
  public Outcome solveAndVerify(Effort effort) {
    for (int left = 20; left > 0; left--) {
      Outcome outcome = iterate(effort);
      if (outcome != Outcome.OPTIMAL || (seeksFeasibility && isFeasible(effort.tolerance())) || verify(effort.tolerance())) {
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
      planner.restart();
    }
    Optional<Step> step = plan(tolerance);
    if (step.isEmpty() || !isOptimal(tolerance)) {
      return false;
    }
    if (fresh && escapes++ < 8 && SaddleEscape.tryFrom(position, step.get())) {
      planner.restart();
      var unused = plan(tolerance);
      return false;
    }
    return true;
  }

  /** Whether the present point is feasible, and no further than this from the goal's optimum. */
  public boolean isOptimal(double tolerance) {
    return pending != null
        && (seeksFeasibility || isFeasible(tolerance))
        && (pending.length() <= Math.min(tolerance, planner.radius() / 10) || pending.isNoise());
  }

  /** The scaled length of the step that the solver would take next. */
  public double remaining() {
    return pending == null ? Double.POSITIVE_INFINITY : pending.length();
  }

  /** The weight of each output in the Lagrangian; for a constraint, its multiplier. */
  public double[] multipliers() {
    return pending == null ? new double[model.roles().size()] : pending.weights().clone();
  }

  /** How the optimum would answer other penalties; empty where the linearisation is inconsistent. */
  public Optional<Sensitivity> sensitivity() {
    return Optional.ofNullable(pending).map(step -> new Sensitivity(step, step.model().hessian()));
  }

  /** The same by the curvatures as they were learnt, negative ones included. */
  public Optional<Sensitivity> frankSensitivity(double[] stiffness) {
    return Optional.ofNullable(pending)
        .map(
            step -> {
              var terms = new ArrayList<Goal.Term>();
              for (Goal.Term term : goal.terms()) {
                terms.add(new Goal.Term(term.output(), new Penalty.Quadratic(0, 0, stiffness[terms.size()])));
              }
              var stiff = new Subproblem(here(), model.variables(), new Goal(goal.roles(), terms), false);
              double[][] learnt = position.curvatures().sum(step.weights(), here().scale());
              double[][] safe = new DampedBfgs(learnt, 0, here().scale()).at(here().scale());
              return new Sensitivity(step, ConvexModel.blend(stiff, learnt, safe, 0, step.weights(), step.active()).hessian());
            });
  }

  /** The size of the objective's slopes and of the Lagrangian's curvatures, for a unit of scale. */
  public double size() {
    double size = here().reach(Outputs.OBJECTIVE);
    double[] weights = multipliers();
    weights[Outputs.OBJECTIVE] = 1;
    double[][] hessian = position.curvatures().sum(weights, here().scale());
    for (int i = 0; i < hessian.length; i++) {
      size = Math.max(size, Math.abs(hessian[i][i]));
    }
    return size;
  }

  /** Whether the objective has never shown any slope or curvature. */
  public boolean isAimless() {
    return start().reach(Outputs.OBJECTIVE) == 0 && here().reach(Outputs.OBJECTIVE) == 0 && !position.curvatures().isCurved(Outputs.OBJECTIVE);
  }

  /** The variable that has gone furthest from its start, in its first scale. */
  public int furthest() {
    int furthest = 0;
    double most = 0;
    for (int i = 0; i < here().point().length; i++) {
      double distance = Math.abs(here().point()[i] - start().point()[i]) / start().scale()[i];
      furthest = distance > most ? i : furthest;
      most = distance > most ? distance : most;
    }
    return furthest;
  }

  /** How much the Lagrangian rises at a foreseen answer, rounding included, by one evaluation. */
  public double riseAt(Sensitivity.Answer answer) {
    double[] weights = multipliers();
    return model
        .evaluate(pointOf(answer))
        .map(values -> Vectors.dot(weights, Vectors.plus(values, -1, here().values())))
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Moves to a foreseen answer. */
  public void moveTo(Sensitivity.Answer answer, double tolerance) {
    jumpTo(pointOf(answer), 0);
    planner.restart();
    var unused = plan(tolerance);
  }

  private double[] pointOf(Sensitivity.Answer answer) {
    return model.clip(here().after(1, answer.direction()), here().scale());
  }

  private boolean jumpTo(double[] point, double slack) {
    return model.evaluate(point).filter(values -> position.moveTo(point, values, slack)).isPresent();
  }

  /** Goes back to where a sensitivity was taken, and keeps the curvatures learnt since. */
  public void returnTo(Sensitivity earlier) {
    pending = earlier.step();
    goal = pending.subproblem().goal();
    position.returnTo(pending.subproblem().at());
    var unused = plan(0);
  }

  /** How far one constraint is from holding, as a scaled distance; zero for any other output. */
  public double violation(int output) {
    double violation = model.roles().get(output).violation(here().values()[output]);
    return violation <= 8 * here().noise()[output] ? 0 : violation / here().reach(output);
  }

  private boolean isFeasible(double tolerance) {
    for (int k = 0; k < model.roles().size(); k++) {
      if (violation(k) > MARGIN * tolerance) {
        return false;
      }
    }
    return true;
  }

  private Outcome iterate(Effort effort) {
    double tolerance = effort.tolerance();
    var search = new LineSearch(position, goal, Math.min(tolerance, 1e-5));
    double travelled = 0;
    int setbacks = 0;
    boolean distrusted = false;
    for (int steps = 0; !(seeksFeasibility && isFeasible(tolerance)); steps++) {
      Step step = plan(tolerance).orElse(null);
      if (Tune.TRACE && Tune.get("trace", 0) > 1) System.out.printf("    %s it %d cost %.10g len %.2e radius %.2g x %s%n", seeksFeasibility ? "R" : " ", steps, goal.cost(here().values()), remaining(), planner.radius(), java.util.Arrays.toString(here().point()));
      boolean blocked = !seeksFeasibility && !isFeasible(tolerance) && remaining() > 30 * Math.max(1, planner.radius());
      if (step != null && !blocked) {
        if (isOptimal(tolerance) && (step.length() <= MARGIN * tolerance || step.isNoise())) {
          return Outcome.OPTIMAL;
        }
        if (steps >= effort.maxSteps() || step.length() <= effort.reduction() * travelled) {
          return isOptimal(tolerance) ? Outcome.OPTIMAL : Outcome.UNFINISHED;
        }
        double taken = take(step, search);
        travelled = Math.max(travelled, taken * step.length());
        if (taken > 0) {
          distrusted &= taken * step.length() < 1e-3;
          if (isRunaway(step, RUNAWAY) && isFeasible(1)) {
            return Outcome.UNBOUNDED;
          }
          continue;
        }
        if (isOptimal(tolerance)) {
          return Outcome.OPTIMAL;
        }
        if (!distrusted) {
          // The slopes may be biased or the curvatures stale, and measuring cures both.
          distrusted = position.isSurveyed();
          remeasure(distrusted, tolerance);
          continue;
        }
      }
      if (seeksFeasibility || isFeasible(tolerance) || setbacks++ >= 5) {
        return step != null && isRunaway(step, Math.sqrt(RUNAWAY)) && isFeasible(1) ? Outcome.UNBOUNDED : Outcome.STALLED;
      }
      pending = null;
      if (!restoreFeasibility(tolerance)) {
        return Outcome.INFEASIBLE;
      }
      planner = new StepPlanner(position);
      search = new LineSearch(position, goal, Math.min(tolerance, 1e-5));
      distrusted = false;
    }
    return Outcome.OPTIMAL;
  }

  private void remeasure(boolean distrust, double tolerance) {
    if (distrust) {
      position.distrustCurvatures();
    } else {
      position.survey(tolerance);
    }
    planner.restart();
  }

  private Optional<Step> plan(double tolerance) {
    Optional<Step> step = planner.plan(new Subproblem(here(), model.variables(), goal, false));
    if (step.isEmpty() && isFeasible(tolerance)) {
      step = planner.plan(new Subproblem(here(), model.variables(), goal, true));
    }
    pending = step.orElse(null);
    return step;
  }

  private double take(Step step, LineSearch search) {
    Linearization from = here();
    double[][] learnt = position.curvatures().sum(step.weights(), from.scale());
    double taken = search.follow(step, planner.radius());
    if (taken > 0) {
      planner.learn(step, taken, learnt, from, here());
    }
    return taken;
  }

  /** Minimises the violation alone. A minimum above zero may be local, so it tries other starts. */
  public boolean restoreFeasibility(double tolerance) {
    Linearization origin = here();
    var random = new Random(1);
    Linearization first = null;
    for (int attempt = 0; ; attempt++) {
      var unused = new Sqp(position, true).solveAndVerify(new Effort(tolerance, 0, 100));
      if (isFeasible(tolerance)) {
        return true;
      }
      first = first == null ? here() : first;
      if (attempt == RESTART_RADII.length) {
        position.returnTo(first);
        return false;
      }
      double[] jump = random.doubles(origin.point().length, -1, 1).toArray();
      double[] point = model.clip(origin.after(RESTART_RADII[attempt], jump), origin.scale());
      if (jumpTo(point, 0)) {
        position.survey(tolerance);
        position.distrustCurvatures();
      }
    }
  }

  /** Whether a variable and the cost have both run this far, with nothing ahead to stop them. */
  private boolean isRunaway(Step step, double factor) {
    Linearization start = start();
    double distance = start.distanceTo(here().point());
    if (seeksFeasibility || distance < factor || goal.cost(here().values()) >= goal.cost(start.values())) {
      return false;
    }
    for (var row : step.subproblem().rows()) {
      boolean ahead = row.offset() < -1e-3 && Vectors.dot(row.normal(), step.direction()) > 1e-3 * step.length();
      if (ahead && !row.equality() && distance < 1e10 * RUNAWAY) {
        return false;
      }
    }
    return true;
  }
}
