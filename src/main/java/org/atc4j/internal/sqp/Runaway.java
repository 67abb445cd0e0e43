package org.atc4j.internal.sqp;

import java.util.ArrayList;
import java.util.List;
import org.atc4j.model.Variable;

/**
 * Tells a cost that falls without end from one whose minimum is merely far away. Along a valley,
 * rounding slows a run to a crawl long before it overflows, so distance alone will not do.
 */
public final class Runaway {
  /** Distances from the start, in the first scales: one that is suspect, and one that is proof. */
  private static final double FAR = 1e5;

  private static final double HOPELESS = 1e15;

  /** A cost so many times its first size has no floor. */
  private static final double BOTTOMLESS = 1e40;

  /** The scaled violation up to which a fall counts. */
  private static final double FEASIBLE = 1e-3;

  /** A crawl is steady if each of some windows of steps gains this share of the one before. */
  private static final double STEADY = 0.7;

  private static final int WINDOW = 4;
  private static final int WINDOWS = 4;

  /** The share of the whole fall that the last window must have made, for a run to be falling. */
  private static final double STILL_FALLING = 1e-3;

  private final Nlp nlp;
  private final List<double[]> origins;
  private final List<double[]> scales;
  private final List<Double> costs = new ArrayList<>();
  private final List<Double> distances = new ArrayList<>();
  private double size;
  private double distance;
  private Output furthest = new Output(0, 0);

  Runaway(Nlp nlp) {
    this.nlp = nlp;
    origins = nlp.here().points();
    scales = nlp.blocks().stream().map(Block::scale).toList();
    costs.add(nlp.cost());
  }

  /**
   * Notes a step from the point of a model. Returns whether the cost has shown to have no floor.
   */
  boolean isEndless(LinearModel from) {
    size = size > 0 ? size : Math.abs(costs.get(0)) + from.unit();
    measureDistance();
    distances.add(distance);
    // While the distance still multiplies, a far minimum would soon show, or the run be hopeless.
    boolean steady = distances.size() > WINDOW && distance < WINDOW * distances.remove(0);
    costs.add(nlp.cost());
    if (costs.size() > WINDOWS * WINDOW + 2) {
      costs.remove(1);
    }
    steady &= costs.size() > WINDOWS * WINDOW;
    for (int window = 0; window + 1 < WINDOWS && steady; window++) {
      steady = fall(window) > 0 && fall(window) >= STEADY * fall(window + 1);
    }
    boolean endless =
        (isSuspect() && (steady || distance >= HOPELESS)) || nlp.cost() < -BOTTOMLESS * size;
    return endless && from.infeasibility() <= FEASIBLE;
  }

  /** Only a variable that is heading for no bound can run away. */
  private void measureDistance() {
    distance = 0;
    for (int b = 0; b < origins.size(); b++) {
      Block block = nlp.blocks().get(b);
      for (int i = 0; i < block.point().length; i++) {
        Variable variable = block.model().variables().get(i);
        double way = (block.point()[i] - origins.get(b)[i]) / scales.get(b)[i];
        if (Math.abs(way) > distance
            && Double.isInfinite(way > 0 ? variable.upper() : variable.lower())) {
          distance = Math.abs(way);
          furthest = new Output(b, block.outputOf(i));
        }
      }
    }
  }

  /** Whether the run is far away and was still falling, so that a halt there proves nothing. */
  public boolean isSuspect() {
    double latest = costs.get(costs.size() - 1);
    double total = costs.get(0) - latest;
    return distance >= FAR && latest < 0 && total > 0 && fall(0) >= STILL_FALLING * total;
  }

  /** The variable that has run furthest. */
  public Output furthest() {
    return furthest;
  }

  private double fall(int windowsAgo) {
    int end = costs.size() - 1 - windowsAgo * WINDOW;
    return costs.get(Math.max(0, end - WINDOW)) - costs.get(end);
  }
}
