package org.atc4j.coordination;

import java.util.Arrays;

/** The curvature of a penalty that is a match for the subsystems that it acts on. */
final class Stiffness {
  /** A group with no forces of its own is still held with this share of the system's. */
  private static final double FAINTEST = 1e-6;

  private Stiffness() {}

  /** For each group, in the user's units. */
  static double[] natural(Balance balance) {
    double[] forces = forces(balance, balance.prices);
    Arrays.setAll(forces, g -> forces[g] / (balance.scales[g] * balance.scales[g]));
    return forces;
  }

  /** For each group, the size of what its subsystems' objectives and these prices do to them. */
  static double[] forces(Balance balance, double[] prices) {
    Network network = balance.network;
    double[] sizes = balance.sizes.clone();
    for (Copy copy : network.copies) {
      sizes[copy.part.index] = Math.max(sizes[copy.part.index], Math.abs(prices[copy.index]) * balance.scales[copy.group]);
    }
    double system = Arrays.stream(sizes).max().orElse(0);
    double[] forces = network.largest(copy -> sizes[copy.part.index]);
    Arrays.setAll(forces, g -> system == 0 ? 1 : forces[g] == 0 ? system : Math.max(forces[g], FAINTEST * system));
    return forces;
  }
}
