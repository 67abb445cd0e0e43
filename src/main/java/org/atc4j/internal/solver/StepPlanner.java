package org.atc4j.internal.solver;

import static org.atc4j.internal.solver.Vectors.dot;

import java.util.BitSet;
import java.util.Optional;
import org.atc4j.internal.evaluation.Linearization;
import org.jspecify.annotations.Nullable;

/** Chooses each step's Hessian and the length that a step may have, by how earlier steps fared. */
final class StepPlanner {
  private static final double FIRST_RADIUS = Tune.get("radius", 1);

  private final Position position;
  private @Nullable DampedBfgs bfgs;
  private double[] weights = new double[0];
  private BitSet active = new BitSet();

  /** The share of the BFGS matrix in the Hessian. */
  private double doubt = 1;

  private double radius = FIRST_RADIUS;

  StepPlanner(Position position) {
    this.position = position;
  }

  double radius() {
    return radius;
  }

  /** The next step; empty if the linearised constraints are inconsistent. */
  Optional<Step> plan(Subproblem subproblem) {
    if (weights.length == 0) {
      weights = subproblem.goal().slopes(position.here().values());
    }
    // The Hessian depends on the multipliers, which the first pass brings up to date.
    for (int pass = 0; ; pass++) {
      Optional<Step> step = subproblem.solve(convexModel(subproblem)).map(this::shortened);
      if (step.isEmpty()) {
        return step;
      }
      boolean settled = step.get().active().equals(active) && isNear(step.get().weights());
      weights = step.get().weights();
      active = step.get().active();
      if (settled || pass >= Tune.get("passes", 1)) {
        return step;
      }
    }
  }

  private ConvexModel convexModel(Subproblem subproblem) {
    double[] scale = position.here().scale();
    double[][] learnt = position.curvatures().sum(weights, scale);
    double[][] safe = (bfgs == null ? new DampedBfgs(learnt, 0, scale) : bfgs).at(scale);
    double share = Math.max(Tune.get("minDoubt", 0), doubt * Tune.get("doubt", 1));
    return ConvexModel.blend(subproblem, learnt, safe, share, weights, active);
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
    double pull = Vectors.largest(subproblem.gradient(subproblem.goal().termSlopes(subproblem.at().values())));
    for (int left = 8; left > 0 && step.length() > 1.5 * radius; left--) {
      double bend = step.curvature() / dot(step.direction(), step.direction());
      double damping = Math.min(bend * (step.length() / radius - 1), Math.max(pull / radius, bend));
      Optional<Step> shorter = step.model().damped(subproblem, damping).flatMap(subproblem::solve);
      if (shorter.isEmpty()) {
        break;
      }
      if (shorter.get().length() > 0.9 * step.length() && damping >= pull / radius) {
        break;
      }
      step = shorter.get().length() > 0.9 * step.length() ? harder(step, pull) : shorter.get();
    }
    return step;
  }

  private Step harder(Step step, double pull) {
    Subproblem subproblem = step.subproblem();
    return step.model().damped(subproblem, 0.3 * pull / radius).flatMap(subproblem::solve)
        .filter(shorter -> shorter.length() < 0.9 * step.length()).orElse(step);
  }

  /** Learns from a step of which the share {@code taken} led from one point to another. */
  void learn(Step step, double taken, double[][] learntBefore, Linearization from, Linearization to) {
    double length = taken * step.length();
    radius = taken < 1 ? Math.max(length, radius / 10) : Math.max(radius, Tune.get("grow", 2) * length);
    radius = Math.max(1e-3, Math.min(100, radius));
    if (!Position.isInformative(from, to)) {
      return;
    }
    double[] scale = from.scale();
    double[] s = new double[scale.length];
    double[] y = new double[scale.length];
    for (int i = 0; i < s.length; i++) {
      s[i] = scale[i] == 0 ? 0 : (to.point()[i] - from.point()[i]) / scale[i];
      for (int k = 0; k < weights.length; k++) {
        y[i] += weights[k] * (to.jacobian()[k][i] - from.jacobian()[k][i]) * scale[i];
      }
    }
    if (bfgs == null) {
      double floor = Tune.get("floor", 0.1) * Vectors.norm(y) / Vectors.norm(s);
      if (floor == 0) {
        return;
      }
      bfgs = new DampedBfgs(learntBefore, floor, scale);
    }
    double learntMiss = miss(learntBefore, s, y);
    double safeMiss = miss(bfgs.at(scale), s, y);
    doubt = learntMiss == 0 ? 0 : learntMiss / (learntMiss + safeMiss);
    bfgs.learn(s, y, scale);
  }

  /** Starts the BFGS matrix afresh, so that nothing stale in it can make a step look short. */
  void restart() {
    bfgs = null;
    radius = Math.max(radius, FIRST_RADIUS / 10);
  }

  private static double miss(double[][] hessian, double[] s, double[] y) {
    double[] error = Vectors.plus(y, -1, Vectors.times(hessian, s));
    return dot(error, error);
  }
}
