package org.atc4j.internal.solver;

import java.util.Optional;
import org.atc4j.internal.calls.Linearization;

/** One solve of one goal: step after step, with remedies where a step fails. */
final class Descent {
  private static final int MOST_REMEDIES = 4;
  private static final int MOST_RESTORATIONS = 5;

  private final Sqp sqp;
  private final Position position;
  private final Effort effort;
  private final double tolerance;
  private final Linearization origin;
  private final Runaway runaway;

  private LineSearch search;
  private int steps;
  private int remedies;
  private int restorations;
  private double longestStep;
  private boolean running;

  Descent(Sqp sqp, Effort effort) {
    this.sqp = sqp;
    this.effort = effort;
    position = sqp.position;
    tolerance = effort.tolerance();
    origin = position.here();
    runaway = new Runaway(sqp.goal.cost(origin.values()), sqp.firstSize);
    search = new LineSearch(position, sqp.goal, tolerance);
  }

  Outcome run() {
    sqp.planner.confine(effort.leash());
    Optional<Outcome> outcome = Optional.empty();
    for (; outcome.isEmpty() && !sqp.isRestored(tolerance); steps++) {
      // Constraints that are all but inconsistent ask for a step far beyond their linearisation.
      Optional<Step> step =
          sqp.plan(tolerance)
              .filter(
                  planned ->
                      sqp.restores
                          || planned.length() <= 30 * Math.max(1, sqp.planner.radius())
                          || sqp.isFeasible(tolerance));
      outcome = step.isEmpty() ? restore() : reasonToStop(step.get()).or(() -> take(step.get()));
    }
    return outcome.orElse(Outcome.OPTIMAL);
  }

  private Optional<Outcome> reasonToStop(Step step) {
    boolean optimal = sqp.isOptimal(tolerance);
    double negligible = Sqp.MARGIN * tolerance;
    boolean finished =
        optimal
            && (step.length() <= negligible
                || (step.isNoise() && (steps > 0 || step.pull() <= negligible)));
    if (step.length() > tolerance && (running || (finished && runaway.isSuspect())) && isFree()) {
      return Optional.of(Outcome.UNBOUNDED);
    }
    boolean spent =
        steps >= effort.maxSteps()
            || origin.distanceTo(position.here().point()) > effort.leash()
            || step.length() <= effort.reduction() * longestStep;
    return finished || spent
        ? Optional.of(optimal ? Outcome.OPTIMAL : Outcome.UNFINISHED)
        : Optional.empty();
  }

  private Optional<Outcome> take(Step step) {
    Linearization from = position.here();
    double[][] learnt = position.curvatures().sum(step.weights(), from.scale());
    double taken = search.follow(step, sqp.planner.radius());
    if (taken > 0) {
      sqp.planner.learn(step, taken, learnt, from, position.here());
      longestStep = Math.max(longestStep, taken * step.length());
      remedies = taken * step.length() < 1e-3 ? remedies : 0;
      running = runaway.after(sqp.standing().distance(), sqp.goal.cost(position.here().values()));
    } else if (sqp.isOptimal(tolerance)) {
      // Too short for the merit to judge, but other subsystems may be waiting for this one to
      // agree.
      if (steps == 0
          && step.pull() > Sqp.MARGIN * tolerance
          && position.jumpTo(
              position.pointAfter(1, step.direction()), LineSearch.slack(tolerance))) {
        return Optional.empty();
      }
      return Optional.of(Outcome.OPTIMAL);
    } else if (remedies < MOST_REMEDIES) {
      remedy(step);
    } else {
      return restore();
    }
    return Optional.empty();
  }

  /** The slopes may be biased, or the curvatures unseen or stale. Each cure is more drastic. */
  private void remedy(Step failed) {
    remedies++;
    if (!position.isSurveyed()) {
      position.survey(tolerance);
      sqp.planner.trustCurvatures();
    } else if (remedies < MOST_REMEDIES) {
      double stride = Math.max(1e-3, 3 * position.here().coarseness());
      position.glanceAt(position.pointAfter(stride / failed.length(), failed.direction()));
      sqp.planner.trustCurvatures();
    } else {
      position.distrustCurvatures();
      sqp.planner = new StepPlanner(position);
    }
  }

  /** Where no step will do, only a want of feasibility can still be mended. */
  private Optional<Outcome> restore() {
    if (sqp.restores || sqp.isFeasible(tolerance) || restorations++ >= MOST_RESTORATIONS) {
      return Optional.of(runaway.isSuspect() && isFree() ? Outcome.UNBOUNDED : Outcome.STALLED);
    }
    search = new LineSearch(position, sqp.goal, tolerance);
    remedies = 0;
    return sqp.restoreFeasibility(tolerance) ? Optional.empty() : Optional.of(Outcome.INFEASIBLE);
  }

  private boolean isFree() {
    return !sqp.restores && sqp.standing().isFeasible(0.01) && !sqp.standing().isHeadingForALimit();
  }
}
