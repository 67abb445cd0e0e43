package org.atc4j.coordination;

import java.util.Arrays;
import java.util.List;
import org.atc4j.internal.linear.Vectors;
import org.atc4j.internal.rounds.Balance;
import org.atc4j.internal.rounds.Copy;
import org.atc4j.internal.rounds.Decomposed;
import org.atc4j.internal.rounds.Network;
import org.atc4j.internal.rounds.Procedure;
import org.atc4j.internal.rounds.Schedule;
import org.atc4j.internal.rounds.Tie;
import org.atc4j.internal.sqp.Penalty;

/**
 * Makes a scaled AL-AD reliable, and is not in the paper. Every copy has move limits. The method's
 * own rule runs until a gap outgrows its limit, or progress fails. From then on the rounds are
 * those of consensus ADMM (Boyd and others, 2011, Section 7), which converges on any convex
 * problem, with weights from {@link WeightBalancing}. Subsystems still exchange only values.
 */
final class Safeguard extends LinkMethod {
  static final Settings.Key<Boolean> ON = new Settings.Key<>("safeguard", true);

  /** In scales: how far a copy may move in a round, and how far from its target it may stray. */
  private static final double MOVE_LIMIT = 0.2;

  private static final double GAP_LIMIT = 0.1;

  /**
   * A limit is a wall, so many times stiffer than the link, that only constraints can push past.
   */
  private static final double WALL = 1e3;

  /** A gap beyond its limit must shrink to this share in a round, or else its w² is doubled. */
  private static final double CLOSING = 0.9;

  /** ADMM's over-relaxation, where subsystems are solved at once. */
  private static final double RELAXATION = 1.5;

  private final boolean sequential;
  private final WeightBalancing balancing;

  /** For each link, ADMM's consensus value. */
  private final double[] centres;

  private boolean first = true;
  private boolean inCharge;

  private Safeguard(Balance start, Settings settings, UpdateRule rule) {
    super(start, settings, rule);
    sequential = rule.isSequential();
    centres = links.stream().mapToDouble(Safeguard::mean).toArray();
    balancing = new WeightBalancing(links);
  }

  static boolean guards(Settings settings) {
    return settings.get(Settings.SCALED) && settings.get(ON);
  }

  /** Runs a rule, under the safeguard if the settings ask for that. */
  static Procedure around(Network network, Schedule schedule, Settings settings, UpdateRule rule) {
    return guards(settings)
        ? new Decomposed(
            network,
            schedule,
            settings.rules(false),
            rule.isSequential(),
            start -> new Safeguard(start, settings, rule))
        : LinkMethod.procedure(network, schedule, settings, rule);
  }

  private static double mean(LinkState link) {
    return (link.first() + link.second()) / 2;
  }

  @Override
  double target(Tie tie, Copy end) {
    return inCharge && !sequential
        ? centres[tie.index()] * units.value(end)
        : super.target(tie, end);
  }

  /** The limits are part of the penalty, so they hold for a response and a user's optimiser too. */
  @Override
  Penalty penalty(Tie tie, Copy end) {
    LinkState link = links.get(tie.index());
    double scale = link.scale * units.value(end);
    double target = target(tie, end);
    double gap = Math.max(GAP_LIMIT * scale, Math.abs(end.value() - target));
    double weight = Math.max(1 / link.scale, link.weight()) * units.weight(end);
    var limits =
        new Penalty.Walls(
            Math.max(target - gap, end.value() - MOVE_LIMIT * scale),
            Math.min(target + gap, end.value() + MOVE_LIMIT * scale),
            2 * WALL * weight * weight);
    return new Penalty.Sum(List.of(super.penalty(tie, end), limits));
  }

  @Override
  void updateLinks() {
    inCharge |= balancing.keepInRange();
    double relaxation = inCharge && !sequential ? RELAXATION : 1;
    double[] moves =
        Vectors.of(centres.length, i -> relaxation * (mean(links.get(i)) - centres[i]));
    Arrays.setAll(centres, i -> centres[i] + moves[i]);
    List<LinkState> straying =
        first ? List.of() : links.stream().filter(Safeguard::strays).toList();
    first = false;
    if (inCharge) {
      double factor = sequential ? 2 : RELAXATION;
      for (LinkState link : links) {
        link.setStepSize(factor * link.weight() * link.weight());
        link.stepMultiplier(factor);
      }
    } else if (straying.isEmpty()) {
      super.updateLinks();
    }
    straying.forEach(link -> link.setWeight(Math.sqrt(2) * link.weight()));
    inCharge = balancing.afterRound(moves, inCharge || !straying.isEmpty());
  }

  private static boolean strays(LinkState link) {
    double before = Math.abs(link.previousFirst() - link.previousSecond());
    return Math.abs(link.inconsistency()) > Math.max(GAP_LIMIT * link.scale, CLOSING * before);
  }
}
