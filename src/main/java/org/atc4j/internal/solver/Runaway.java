package org.atc4j.internal.solver;

import java.util.ArrayList;
import java.util.List;

/**
 * Tells a cost that falls without end from one whose minimum is merely far away. Along a valley,
 * rounding slows a run to a crawl long before it overflows, so distance alone will not do.
 */
public final class Runaway {
  /** Distances from the start, in the first scales. */
  private static final double FAR = 1e5;

  private static final double HOPELESS = 1e15;
  private static final double BOTTOMLESS = 1e40;
  private static final int WINDOW = 4;

  private final List<Double> costs = new ArrayList<>();
  private final List<Double> distances = new ArrayList<>();
  private final double size;
  private double distance;

  /** Begins with the cost at the start, and how much it changes there over a unit of scale. */
  public Runaway(double cost, double change) {
    size = cost == 0 && change == 0 ? 1 : Math.abs(cost) + change;
    costs.add(cost);
  }

  /** Notes one more step. Returns whether the cost has shown that it has no floor. */
  public boolean after(double newDistance, double cost) {
    distance = newDistance;
    distances.add(distance);
    // While the distance still multiplies, a far minimum would soon show, or the run be hopeless.
    boolean crawls = distances.size() > WINDOW && distance < 4 * distances.remove(0);
    costs.add(cost);
    if (costs.size() > 4 * WINDOW + 2) {
      costs.remove(1);
    }
    boolean steady = crawls && costs.size() > 4 * WINDOW;
    for (int window = 0; window < 3 && steady; window++) {
      steady = fall(window) > 0 && fall(window) >= 0.7 * fall(window + 1);
    }
    return (isSuspect() && (steady || distance >= HOPELESS)) || cost < -BOTTOMLESS * size;
  }

  /** Whether the run is far away and was still falling, so that a halt there proves nothing. */
  public boolean isSuspect() {
    double total = costs.get(0) - costs.get(costs.size() - 1);
    return distance >= FAR
        && costs.get(costs.size() - 1) < 0
        && total > 0
        && fall(0) >= 1e-3 * total;
  }

  private double fall(int windowsAgo) {
    int end = costs.size() - 1 - windowsAgo * WINDOW;
    return costs.get(Math.max(0, end - WINDOW)) - costs.get(end);
  }
}
