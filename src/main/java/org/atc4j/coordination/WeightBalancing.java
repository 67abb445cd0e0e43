package org.atc4j.coordination;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.atc4j.internal.linear.Vectors;

/**
 * Residual balancing (He, Yang and Wang, 2000), link by link. A gap that lasts asks for a heavier
 * weight, and copies that agree but creep ask for a lighter one. Both are lengths of the same
 * quantity, so their ratio has no unit. Weights here are in units of their links' present scales.
 */
final class WeightBalancing {
  /** The rounds between two changes of the weights, and between two changes of their floors. */
  private static final int WINDOW = 10;

  private static final int STRETCH = 5 * WINDOW;

  /** The share that the residual must fall to, from one of either to the next. */
  private static final double PROGRESS = 0.5;

  /** The sum of the gaps that balances a drift of 1. */
  private static final double BALANCED = 4;

  /** A weight changes by this power of the imbalance, and by at most this factor. */
  private static final double DAMPING = 0.25;

  private static final double MOST_CHANGE = 4;

  /** A residual below this share of the largest one says nothing of its link's weight. */
  private static final double NEGLIGIBLE = 1e-3;

  private static final double LIGHTEST = 1e-4;
  private static final double HEAVIEST = 1e4;

  /** Copies that go this many times as far as they get are circling. */
  private static final double CIRCLING = 2;

  /** A floor rises to this multiple of the mean weight where they circle, and else sinks so. */
  private static final double RISE = 2;

  private static final double SINK = 0.7;

  private final List<LinkState> links;
  private final double[] floors;
  private Span window;
  private Span stretch;
  private int rounds;

  /** For each link, sums over some rounds; and the residual of the span before. */
  private final class Span {
    final double[] gaps = new double[links.size()];
    final double[] path = new double[links.size()];
    final double[] drift = new double[links.size()];
    final double[] logWeights = new double[links.size()];
    final double earlier;

    Span(double earlier) {
      this.earlier = earlier;
    }

    void add(double[] moves) {
      for (int i = 0; i < moves.length; i++) {
        LinkState link = links.get(i);
        gaps[i] += Math.abs(link.inconsistency()) / link.scale;
        path[i] += Math.abs(moves[i]) / link.scale;
        drift[i] += moves[i] / link.scale;
        logWeights[i] += StrictMath.log(weight(i));
      }
    }

    double residual(int link) {
      return gaps[link] / 2 + path[link];
    }
  }

  WeightBalancing(List<LinkState> links) {
    this.links = links;
    floors = Vectors.of(links.size(), i -> LIGHTEST);
    window = new Span(Double.POSITIVE_INFINITY);
    stretch = new Span(Double.POSITIVE_INFINITY);
  }

  private double weight(int link) {
    return links.get(link).weight() * links.get(link).scale;
  }

  private void setWeight(int link, double weight) {
    links
        .get(link)
        .setWeight(Vectors.clamp(weight, floors[link], HEAVIEST) / links.get(link).scale);
  }

  /** Whether a weight had to be cut, as when a value has far outgrown the scale of its start. */
  boolean keepInRange() {
    int[] heavy = IntStream.range(0, links.size()).filter(i -> weight(i) > HEAVIEST).toArray();
    Arrays.stream(heavy).forEach(i -> setWeight(i, HEAVIEST));
    return heavy.length > 0;
  }

  /**
   * Notes how far each link's centre has moved, and changes the weights when that is due.
   *
   * @param inCharge whether the weights are this class's to change
   * @return whether they are from now on, which they become once progress fails
   */
  boolean afterRound(double[] moves, boolean inCharge) {
    window.add(moves);
    stretch.add(moves);
    if (++rounds % WINDOW != 0) {
      return inCharge;
    }
    double residual = Vectors.norm(Vectors.of(links.size(), i -> weight(i) * window.residual(i)));
    boolean acts = inCharge || residual > PROGRESS * window.earlier;
    if (rounds % STRETCH == 0) {
      moveFloors();
    }
    for (int i = 0; acts && i < links.size(); i++) {
      double slight = NEGLIGIBLE * residual / weight(i) + Double.MIN_NORMAL;
      double imbalance =
          (window.gaps[i] / BALANCED + slight) / (Math.abs(window.drift[i]) + slight);
      setWeight(
          i,
          weight(i)
              * Vectors.clamp(StrictMath.pow(imbalance, DAMPING), 1 / MOST_CHANGE, MOST_CHANGE));
    }
    window = new Span(residual);
    return acts;
  }

  /** Weights too light to make a subproblem convex show as circling without progress. */
  private void moveFloors() {
    double residual = IntStream.range(0, links.size()).mapToDouble(stretch::residual).sum();
    boolean circling =
        residual > PROGRESS * stretch.earlier
            && Arrays.stream(stretch.path).sum()
                > CIRCLING * Arrays.stream(Vectors.abs(stretch.drift)).sum();
    for (int i = 0; i < floors.length; i++) {
      double raised = Math.max(floors[i], RISE * StrictMath.exp(stretch.logWeights[i] / STRETCH));
      floors[i] = Vectors.clamp(circling ? raised : SINK * floors[i], LIGHTEST, HEAVIEST);
    }
    stretch = new Span(residual);
  }
}
