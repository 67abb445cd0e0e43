package org.atc4j.coordination;

import java.util.Arrays;

/**
 * The curvature of each group's penalty. It should be a match for the objectives and prices that
 * act on the group, and stiffer where a subsystem is so far from convex that it strays from its
 * plan.
 */
final class Stiffness {
  /** For each group: what acts on it over a unit of its scale, and the factor against straying. */
  private final double[] forces;

  private final double[] boosts;
  private double[] foreseen;

  Stiffness(Balance start, double[] prices) {
    forces = nearbyForces(start, prices);
    boosts = new double[forces.length];
    Arrays.fill(boosts, 1);
    foreseen = prices;
  }

  /** For each group, in the user's units, and at least a match for these prices. */
  double[] at(Balance balance, double[] prices) {
    double[] centered = balance.network.centered(prices);
    double[] pulls =
        balance.network.largest(
            copy -> Math.abs(centered[copy.index]) * balance.scales[copy.group]);
    Arrays.setAll(
        pulls,
        g ->
            4
                * Math.max(boosts[g] * forces[g], pulls[g])
                / (balance.scales[g] * balance.scales[g]));
    return pulls;
  }

  /** Notes the prices of the latest plan. */
  void foresee(double[] prices) {
    foreseen = prices;
  }

  /** Rises at once with the forces, but falls by steps: a force may vanish only by chance. */
  void follow(Balance balance) {
    double[] present = ownForces(balance, balance.network.centered(foreseen));
    Arrays.setAll(forces, g -> Math.max(present[g], forces[g] * 0.1));
  }

  /** Learns from how far each group's copies strayed, beside how far they were meant to move. */
  void adapt(double[] strays, double[] moves) {
    for (int g = 0; g < boosts.length; g++) {
      if (strays[g] > 0.5 * moves[g]) {
        boosts[g] = Math.min(1e6, boosts[g] * 4);
      } else if (strays[g] < 0.1 * moves[g]) {
        boosts[g] = Math.max(1, boosts[g] / 2);
      }
    }
  }

  /** The stiffness that suits each group where it stands, with no regard to earlier rounds. */
  static double[] natural(Balance balance) {
    double[] forces = ownForces(balance, balance.prices);
    Arrays.setAll(forces, g -> forces[g] / (balance.scales[g] * balance.scales[g]));
    return forces;
  }

  /** What objectives and prices do to each group's very quantity. */
  private static double[] ownForces(Balance balance, double[] prices) {
    double[] nearby = nearbyForces(balance, prices);
    double[] own =
        balance.network.largest(
            copy ->
                copy.part.solver().standing().sizeAlong(copy.output, balance.scales[copy.group]));
    double[] pulls =
        balance.network.largest(copy -> Math.abs(prices[copy.index]) * balance.scales[copy.group]);
    Arrays.setAll(own, g -> Math.max(own[g], pulls[g]));
    Arrays.setAll(
        own,
        g ->
            own[g] == 0
                ? nearby[g]
                : Math.max(Math.max(own[g], 1e-6 * nearby[g]), Math.min(nearby[g], 1e3 * own[g])));
    return own;
  }

  /**
   * What they do to any variable of the subsystems that hold it; if nothing, then to any at all.
   */
  private static double[] nearbyForces(Balance balance, double[] prices) {
    Network network = balance.network;
    double[] sizes = balance.sizes.clone();
    for (Copy copy : network.copies) {
      sizes[copy.part.index] =
          Math.max(
              sizes[copy.part.index], Math.abs(prices[copy.index]) * balance.scales[copy.group]);
    }
    double system = Arrays.stream(sizes).max().orElse(0);
    double[] forces = network.largest(copy -> sizes[copy.part.index]);
    Arrays.setAll(
        forces,
        g ->
            system == 0 || balance.aimless
                ? Math.max(1, system)
                : forces[g] == 0 ? system : Math.max(forces[g], 1e-6 * system));
    return forces;
  }
}
