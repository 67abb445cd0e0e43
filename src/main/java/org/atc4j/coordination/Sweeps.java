package org.atc4j.coordination;

import java.util.List;

/** The ways in which a published method arranges its subsystems' solves round an outer update. */
final class Sweeps {
  private Sweeps() {}

  /** The same rule, with the subsystems solved in turn. */
  static UpdateRule inTurn(UpdateRule rule) {
    return new UpdateRule() {
      @Override
      public void update(List<LinkState> links) {
        rule.update(links);
      }

      @Override
      public boolean isSequential() {
        return true;
      }
    };
  }

  /**
   * An inner loop: the outer rule is applied only once the copies have settled. That is when the
   * push that each still gets from its neighbour's last move, 2w² times that move, is small beside
   * the push that the outer rule is about to give, 2w² times the inconsistency.
   */
  static UpdateRule nested(double share, UpdateRule outer) {
    return links -> {
      double movement = 0;
      double inconsistency = 0;
      for (LinkState link : links) {
        double stiffness = link.weight() * link.weight() * link.scale * link.scale;
        movement = Math.max(movement, stiffness * link.movement());
        inconsistency =
            Math.max(inconsistency, stiffness * Math.abs(link.inconsistency()) / link.scale);
      }
      if (movement <= share * inconsistency) {
        outer.update(links);
      }
    };
  }
}
