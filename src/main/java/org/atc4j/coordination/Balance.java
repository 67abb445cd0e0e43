package org.atc4j.coordination;

import static org.atc4j.internal.formula.Figures.rough;

import java.util.Comparator;
import java.util.List;
import org.atc4j.internal.calls.Outputs;
import org.atc4j.internal.formula.Figures;

/** How far the subsystems are, after a round, from agreeing on their values and prices. */
final class Balance {
  final Network network;

  /** For each copy. */
  final double[] values;

  /** For each copy, the slope of its penalty where its solve ended. */
  final double[] prices;

  /** For each group, the size of its values. */
  final double[] scales;

  /** For each part, how much its objective and its prices change over a unit of scale. */
  final double[] sizes;

  final double objective;

  /** Whether no subsystem has an objective, so that any agreement will do. */
  final boolean aimless;

  /** The largest difference between two copies of a group, relative to its scale. */
  final double gap;

  /** The largest sum of a group's prices, relative to the size of the system's. */
  final double imbalance;

  /** The size of the system's objectives, or of a share of its prices if that is more. */
  final double size;

  /** The group that has that gap. */
  final int widest;

  private final int heaviest;

  Balance(Network network) {
    this.network = network;
    values = network.eachCopy(Copy::value);
    prices = new double[values.length];
    scales = network.groups.stream().mapToDouble(Balance::scale).toArray();
    sizes = new double[network.parts.size()];
    aimless = network.parts.stream().allMatch(part -> part.solver().standing().isAimless());
    double sum = 0;
    double largest = 0;
    for (Part part : network.parts) {
      double[] weights = part.solver().multipliers();
      sum += part.solver().here().values()[Outputs.OBJECTIVE];
      sizes[part.index] = part.solver().standing().size();
      largest = Math.max(largest, sizes[part.index]);
      for (Copy copy : part.copies) {
        prices[copy.index] = weights[copy.output];
        largest = Math.max(largest, 1e-2 * Math.abs(weights[copy.output]) * scales[copy.group]);
      }
    }
    objective = sum;
    size = largest;

    double[] means = network.means(prices);
    double[] gaps = new double[scales.length];
    double[] excesses = new double[scales.length];
    for (int g = 0; g < scales.length; g++) {
      gaps[g] = (values[extreme(g, 1).index] - values[extreme(g, -1).index]) / scales[g];
      excesses[g] = aimless || size == 0 ? 0 : Math.abs(means[g]) * scales[g] / size;
    }
    widest = indexOfLargest(gaps);
    heaviest = indexOfLargest(excesses);
    gap = widest < 0 ? 0 : gaps[widest];
    imbalance = heaviest < 0 ? 0 : excesses[heaviest];
  }

  /** The copies' own magnitude, but not less than the finest of their subsystems' scales. */
  private static double scale(List<Copy> group) {
    double magnitude = 0;
    double finest = Double.POSITIVE_INFINITY;
    for (Copy copy : group) {
      magnitude = Math.max(magnitude, Math.abs(copy.value()));
      finest = copy.reach() > 0 ? Math.min(finest, copy.reach()) : finest;
    }
    return Double.isFinite(finest) ? Math.max(magnitude, finest) : magnitude > 0 ? magnitude : 1;
  }

  /**
   * By how much a part's tolerance must be finer: where a response of its is very sensitive, or a
   * penalty so stiff that a slight move changes its price greatly.
   */
  double fineness(Part part, Method method) {
    double finest = 1;
    for (Copy copy : part.copies) {
      double scale = scales[copy.group];
      double force = method.penalty(copy).curvature(values[copy.index]) * scale * scale;
      finest =
          Math.min(
              finest,
              Math.min(10 * scale / copy.reach(), force > 0 && size > 0 ? 30 * size / force : 1));
    }
    return Math.max(1e-3, finest);
  }

  private Copy extreme(int group, int sign) {
    return network.groups.get(group).stream()
        .max(Comparator.comparingDouble(copy -> sign * values[copy.index]))
        .orElseThrow();
  }

  private static int indexOfLargest(double[] figures) {
    int largest = -1;
    for (int i = 0; i < figures.length; i++) {
      largest = largest < 0 || figures[i] > figures[largest] ? i : largest;
    }
    return largest;
  }

  /** The two copies that differ most, as a clause. */
  String describeGap(double tolerance) {
    Copy low = extreme(widest, -1);
    Copy high = extreme(widest, 1);
    return low.name
        + " = "
        + Figures.of(values[low.index], 7)
        + " and "
        + high.name
        + " = "
        + Figures.of(values[high.index], 7)
        + " differ by "
        + rough(gap)
        + " of their size (tolerance "
        + rough(tolerance)
        + ")";
  }

  /** The group whose prices are furthest from balance, as a clause. */
  String describeImbalance(double tolerance) {
    return "the multipliers of "
        + network.groups.get(heaviest).get(0).name
        + " are out of balance by "
        + rough(imbalance)
        + " (tolerance "
        + rough(tolerance)
        + ")";
  }
}
