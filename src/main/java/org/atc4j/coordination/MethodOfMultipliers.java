package org.atc4j.coordination;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The outer update of the augmented Lagrangian methods: Eqs. 2 and 3. */
final class MethodOfMultipliers implements UpdateRule {
  private final double growth;
  private final double decrease;
  private final double accepted;
  private final Map<LinkState, Double> previous = new HashMap<>();

  /** No weight grows for a link whose relative inconsistency is already {@code accepted}. */
  MethodOfMultipliers(double growth, double decrease, double accepted) {
    this.growth = growth;
    this.decrease = decrease;
    this.accepted = accepted;
  }

  @Override
  public void update(List<LinkState> links) {
    for (LinkState link : links) {
      link.stepMultiplier(2);
      double size = Math.abs(link.inconsistency());
      Double before = previous.put(link, size);
      if (before != null && size > decrease * before && size > accepted * link.scale) {
        link.setWeight(growth * link.weight());
      }
    }
  }
}
