package org.atc4j.internal.solver;

import static org.atc4j.internal.solver.Vectors.dot;

import java.util.BitSet;
import java.util.Optional;
import org.atc4j.internal.calls.Linearization;

/** Chooses each step's Hessian and the length that a step may have, by how earlier steps fared. */
final class StepPlanner {
  private static final double FIRST_RADIUS = 1;

  private final Position position;
  private final int narrowings;
  private final DampedBfgs bfgs = new DampedBfgs();
  private double[] weights = new double[0];
  private BitSet active = new BitSet();

  /** The share of the BFGS matrix in the Hessian. */
  private double doubt = 1;

  private double radius = FIRST_RADIUS;

  StepPlanner(Position position) {
    this.position = position;
    narrowings = position.narrowings();
  }

  boolean isOutdated() {
    return narrowings != position.narrowings();
  }

  double radius() {
    return radius;
  }

  /** Lets the next step go about this far, and no further. */
  void confine(double leash) {
    radius = Double.isFinite(leash) ? Math.max(leash / 2, Math.min(radius, leash)) : radius;
  }

  /** The next step; empty if the linearised constraints are inconsistent. */
  Optional<Step> plan(Subproblem subproblem) {
    if (weights.length == 0) {
      weights = subproblem.goal().slopes(position.here().values());
    }
    // The Hessian depends on the multipliers, which the first pass brings up to date.
    for (int pass = 0; ; pass++) {
      Optional<Step> step = convexModel(subproblem).flatMap(subproblem::solve).map(this::shortened);
      if (step.isEmpty()) {
        return step;
      }
      boolean settled = step.get().active().equals(active) && isNear(step.get().weights());
      // Bracing holds a step back, unless the step ends on every row that was braced.
      var held = (BitSet) active.clone();
      held.and(step.get().active());
      boolean hindered = step.get().model().bracing() > 0 && !held.equals(active);
      weights = step.get().weights();
      active = pass > 0 && hindered ? held : step.get().active();
      if (settled || (pass > 0 && !hindered)) {
        return step;
      }
    }
  }

  private Optional<ConvexModel> convexModel(Subproblem subproblem) {
    double[][] hessian = position.curvatures().sum(weights, position.here().scale());
    if (doubt > 0) {
      double[][] safe = bfgs.estimate(hessian, weights, position.here());
      for (int i = 0; i < hessian.length; i++) {
        Vectors.add(hessian[i], doubt, Vectors.plus(safe[i], -1, hessian[i]));
      }
    }
    return ConvexModel.of(subproblem, hessian, weights, active);
  }

  private boolean isNear(double[] others) {
    for (int k = 0; k < others.length; k++) {
      if (Math.abs(others[k] - weights[k]) > 0.05 * Math.abs(others[k])) {
        return false;
      }
    }
    return true;
  }

  /** Damps a step down to the radius, unless it is the constraints that make it long. */
  private Step shortened(Step first) {
    Step step = first;
    Subproblem subproblem = first.subproblem();
    double pull =
        Vectors.largest(
            subproblem.gradient(subproblem.goal().termSlopes(subproblem.at().values())));
    for (int left = 8; left > 0 && step.length() > 1.5 * radius; left--) {
      Step longer = step;
      double bend = step.curvature() / dot(step.direction(), step.direction());
      double gentle = Math.min(bend * (step.length() / radius - 1), Math.max(pull / radius, bend));
      // A step that ends on a constraint does not shorten until the damping outweighs the pull.
      Optional<Step> shorter =
          damped(longer, gentle)
              .or(
                  () ->
                      gentle < 0.3 * pull / radius
                          ? damped(longer, 0.3 * pull / radius)
                          : Optional.empty());
      if (shorter.isEmpty()) {
        break;
      }
      step = shorter.get();
    }
    return step;
  }

  private static Optional<Step> damped(Step step, double damping) {
    Subproblem subproblem = step.subproblem();
    return step.model()
        .damped(subproblem, damping)
        .flatMap(subproblem::solve)
        .filter(shorter -> shorter.length() < 0.9 * step.length());
  }

  /** Learns from a step of which the share {@code taken} led from one point to another. */
  void learn(
      Step step, double taken, double[][] learntBefore, Linearization from, Linearization to) {
    double length = taken * step.length();
    radius = taken < 1 ? Math.max(length, radius / 10) : Math.max(radius, 2 * length);
    radius = Math.max(1e-3, Math.min(100, radius));
    if (!Position.isInformative(from, to)) {
      doubt /= 10;
      return;
    }
    var secant = new DampedBfgs.Secant(from, to);
    double[] s = secant.step(from.scale());
    double[] y = secant.change(weights, from.scale());
    double learntMiss = miss(learntBefore, s, y);
    double safeMiss = miss(bfgs.estimate(learntBefore, weights, from), s, y);
    doubt = learntMiss == 0 ? 0 : learntMiss / (learntMiss + safeMiss);
    bfgs.learn(secant);
  }

  /** Trusts the curvatures, now that they were measured, so that nothing stale shortens a step. */
  void trustCurvatures() {
    doubt = 0;
    radius = Math.max(radius, FIRST_RADIUS / 10);
  }

  private static double miss(double[][] hessian, double[] s, double[] y) {
    double[] error = Vectors.plus(y, -1, Vectors.times(hessian, s));
    return dot(error, error);
  }
}
