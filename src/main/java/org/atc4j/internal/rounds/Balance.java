package org.atc4j.internal.rounds;

import static org.atc4j.internal.formula.Figures.rough;

import java.util.List;
import org.atc4j.internal.calls.Outputs;
import org.atc4j.internal.formula.Figures;
import org.atc4j.internal.linear.Vectors;
import org.atc4j.internal.sqp.Block;
import org.atc4j.internal.sqp.Nlp;

/** How far the subsystems are, after a round, from agreeing on their values and prices. */
public final class Balance {
  /** The share of a price, over its scale, that counts towards the size of the system. */
  private static final double PRICE_SHARE = 1e-2;

  public final Network network;

  /** For each copy. */
  public final double[] values;

  /** For each group, the size of its values. */
  public final double[] scales;

  /** The most that an objective changes over a scale, or a share of a price's worth if more. */
  public final double size;

  /** The most that an objective changes over a scale by its slope alone. */
  public final double slope;

  /** For each part, the weight of each of its outputs. */
  final List<double[]> weights;

  /** For each copy. */
  final double[] prices;

  final double objective;

  /** The largest difference between two copies of a group, relative to its scale. */
  final double gap;

  /** The largest sum of a group's prices, relative to the size of the system. */
  final double imbalance;

  private final int widest;
  private final int heaviest;

  Balance(Network network, Nlp nlp, List<double[]> weights) {
    this.network = network;
    this.weights = weights;
    values = network.eachCopy(Copy::value);
    prices = network.eachCopy(copy -> weights.get(copy.part.index)[copy.output]);
    scales =
        nlp.groups().stream()
            .mapToDouble(group -> nlp.scaleOf(group, end -> nlp.block(end).reach(end.index())))
            .toArray();
    objective = nlp.blocks().stream().mapToDouble(block -> block.values()[Outputs.OBJECTIVE]).sum();
    slope =
        nlp.blocks().stream()
            .mapToDouble(
                block -> block.derivatives().jacobian()[Outputs.OBJECTIVE].norm(block.scale()))
            .max()
            .orElse(0);
    double change = nlp.blocks().stream().mapToDouble(Block::objectiveSize).max().orElse(0);
    size =
        Math.max(
            change,
            PRICE_SHARE
                * Vectors.norm(network.eachCopy(copy -> prices[copy.index] * scales[copy.group])));
    double[] means = network.means(prices);
    double[] gaps =
        Vectors.of(
            scales.length,
            g -> (values[extreme(g, 1).index] - values[extreme(g, -1).index]) / scales[g]);
    double[] excesses =
        Vectors.of(scales.length, g -> change == 0 ? 0 : Math.abs(means[g]) * scales[g] / size);
    widest = Vectors.argMax(gaps.length, g -> gaps[g]);
    heaviest = Vectors.argMax(gaps.length, g -> excesses[g]);
    gap = Vectors.norm(gaps);
    imbalance = Vectors.norm(excesses);
  }

  /** The furthest that a copy has moved since an earlier round, relative to its scale. */
  double distanceFrom(Balance earlier) {
    return Vectors.norm(
        network.eachCopy(
            copy -> (values[copy.index] - earlier.values[copy.index]) / scales[copy.group]));
  }

  private Copy extreme(int group, int sign) {
    List<Copy> copies = network.groups.get(group);
    return copies.get(Vectors.argMax(copies.size(), c -> sign * values[copies.get(c).index]));
  }

  /** The two copies that differ most, as a clause. */
  String describeGap(double tolerance) {
    Copy low = extreme(widest, -1);
    Copy high = extreme(widest, 1);
    return "%s = %s and %s = %s differ by %s of their size (tolerance %s)"
        .formatted(
            low.name,
            Figures.of(values[low.index], 7),
            high.name,
            Figures.of(values[high.index], 7),
            rough(gap),
            rough(tolerance));
  }

  /** The group whose prices are furthest from balance, as a clause. */
  String describeImbalance(double tolerance) {
    return "the multipliers of %s are out of balance by %s (tolerance %s)"
        .formatted(network.groups.get(heaviest).get(0).name, rough(imbalance), rough(tolerance));
  }
}
