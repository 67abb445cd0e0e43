package org.atc4j.internal.sqp;

import java.util.function.DoubleFunction;

/** The box, in scales, within which the model is trusted. */
final class TrustRegion {
  private static final double FIRST_RADIUS = 2;
  private static final double LARGEST_RADIUS = 30;

  /** The factor by which it grows after a good step, and shrinks after one that is rejected. */
  private static final double FACTOR = 3;

  /** The ratio of actual to predicted decrease below which an accepted step halves it. */
  private static final double POOR = 0.25;

  private double radius = FIRST_RADIUS;

  double radius() {
    return radius;
  }

  /** Opens it to at least some radius. */
  void reopen(double least) {
    radius = Math.max(radius, least);
  }

  /**
   * Goes further with the same derivatives, for as long as the box cuts short a step that did as
   * predicted. Then sets the radius for the next step.
   */
  Trial widen(Trial accepted, boolean mayGoFurther, DoubleFunction<Plan> planner) {
    Trial best = accepted;
    while (mayGoFurther
        && Math.abs(best.ratio() - 1) <= 1 - Trial.GOOD
        && !best.plan().isInterior()
        && radius < LARGEST_RADIUS) {
      Trial bolder = Trial.of(planner.apply(FACTOR * radius));
      if (!(bolder.ratio() >= Trial.GOOD && bolder.beats(best))) {
        return best;
      }
      best = bolder;
      radius *= FACTOR;
    }
    double length = best.plan().step().length();
    if (best.ratio() >= Trial.GOOD) {
      radius = Math.min(LARGEST_RADIUS, Math.max(radius, FACTOR * length));
    } else if (best.ratio() < POOR) {
      radius = length / 2;
    }
    return best;
  }

  void reject(Plan plan) {
    radius = plan.step().length() / FACTOR;
  }
}
