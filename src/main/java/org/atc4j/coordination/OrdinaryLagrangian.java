package org.atc4j.coordination;

import java.util.List;

/**
 * The ordinary Lagrangian: prices alone, with no quadratic term, moved along the subgradient by a
 * diminishing step. Subsystems are solved at once. One that is not strictly convex in what it
 * shares jumps between its bounds, or has no minimum at all.
 */
final class OrdinaryLagrangian implements UpdateRule {
  /** m in the step (1 + m)/(k + m): about the number of rounds for which steps stay long. */
  private static final double DELAY = 10;

  private int round;

  @Override
  public void start(List<LinkState> links) {
    links.forEach(link -> link.setWeight(0));
  }

  @Override
  public void update(List<LinkState> links) {
    round++;
    double norm =
        Math.sqrt(
            links.stream().mapToDouble(link -> link.inconsistency() * link.inconsistency()).sum());
    for (LinkState link : links) {
      link.setStepSize(norm == 0 ? 0 : (1 + DELAY) / (round + DELAY) / norm);
      link.setMultiplier(link.multiplier() + link.stepSize() * link.inconsistency());
    }
  }
}
