package org.atc4j.internal.newton;

import java.util.ArrayList;
import java.util.List;

/** Tells a search that is slow from one that has stalled. */
final class Progress {
  /** The steps without progress after which the point is examined. */
  private static final int PATIENCE = 30;

  /** The setbacks without progress that end a solve. */
  private static final int MOST_SETBACKS = 4;

  /** The fall in cost, in its units, that is progress. */
  private static final double LOWER = 1e-4;

  /** The factor by which a violation or a distance must fall to be progress. */
  private static final double SMALLER = 0.5;

  /** A violation below this is none. */
  private static final double FEASIBLE = 1e-6;

  /** The factor by which the distance falls where Newton's method converges quadratically. */
  private static final double FAR_SMALLER = 0.1;

  /** A filter, as Fletcher and Leyffer (2002) keep one: the points that no other beats in both. */
  private final List<Mark> marks = new ArrayList<>();

  private int idleSteps;
  private int setbacks;
  private double nearest = Double.POSITIVE_INFINITY;
  private double lowest = Double.POSITIVE_INFINITY;
  private boolean lowered;

  private record Mark(double cost, double violation) {}

  /** Returns whether the search is still worth following. */
  boolean afterStep(double cost, double infeasibility, double unit) {
    double violation = Math.max(FEASIBLE, infeasibility);
    double margin = LOWER * unit;
    if (marks.stream()
        .allMatch(mark -> cost < mark.cost - margin || violation < SMALLER * mark.violation)) {
      marks.removeIf(mark -> mark.cost >= cost && mark.violation >= violation);
      marks.add(new Mark(cost, violation));
      idleSteps = 0;
    }
    if (violation == FEASIBLE && cost < lowest - margin) {
      lowest = cost;
      lowered = true;
    }
    return ++idleSteps <= PATIENCE;
  }

  boolean isNearer(double distance) {
    return distance < SMALLER * nearest;
  }

  boolean isFarNearer(double distance) {
    return distance < FAR_SMALLER * nearest;
  }

  /** Notes a refusal at some distance from the minimum. Returns whether to go on. */
  boolean afterSetback(double distance) {
    boolean nearer = isNearer(distance);
    setbacks = nearer || lowered ? 0 : setbacks + 1;
    nearest = nearer || lowered ? distance : nearest;
    lowered = false;
    idleSteps = 0;
    return setbacks < MOST_SETBACKS;
  }
}
