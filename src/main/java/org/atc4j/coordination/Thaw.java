package org.atc4j.coordination;

import java.util.List;

/**
 * The safeguard of an unscaled {@link ParallelAlAd}, which is not in the paper. Eq. 11 gives a huge
 * weight to a link whose value passes near zero, and Eq. 14 can shrink a step to nothing; either
 * freezes the solve. So when a stretch of rounds brings little progress, both are led back towards
 * their first values. The paper's own studies never come to that.
 */
final class Thaw {
  private static final int STRETCH = 40;

  private final double firstStep;
  private final PerLink firstWeights;
  private int rounds;
  private double residual;
  private double earlierResidual = Double.POSITIVE_INFINITY;

  Thaw(double firstStep, PerLink firstWeights) {
    this.firstStep = firstStep;
    this.firstWeights = firstWeights;
  }

  void afterRound(List<LinkState> links) {
    rounds++;
    for (LinkState link :
        rounds % STRETCH == 0 || rounds % STRETCH > STRETCH - 5 ? links : List.<LinkState>of()) {
      double push = 2 * link.weight() * link.weight() * link.movement() * link.scale;
      residual = Math.max(residual, Math.abs(link.inconsistency()) + push);
    }
    if (rounds % STRETCH == 0) {
      if (residual > earlierResidual / 2) {
        links.forEach(this::thaw);
      }
      earlierResidual = residual;
      residual = 0;
    }
  }

  private void thaw(LinkState link) {
    double first = firstWeights.of(link.link());
    link.setWeight(first * Math.sqrt(link.weight() / first));
    link.setStepSize(
        Math.min(link.weight() * link.weight(), Math.max(firstStep / 2, link.stepSize())));
    link.setPhase(2);
  }
}
