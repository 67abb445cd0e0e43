package org.atc4j.coordination;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.atc4j.internal.rounds.Network;
import org.atc4j.internal.rounds.Procedure;
import org.atc4j.internal.rounds.Schedule;
import org.atc4j.internal.rounds.Tie;

/**
 * The modified AL-AD with parallelisation of Jung, Kang and Lee (2018). Every subsystem is solved
 * at once, against its neighbours' values from the round before (Eqs. 4 and 6).
 */
public final class ParallelAlAd extends Coordinator<ParallelAlAd> {
  private static final Settings.Key<Double> FIRST_STEP = new Settings.Key<>("α", 1.0);
  private static final Settings.Key<Double> SLOW_CHANGE = new Settings.Key<>("η", 1.5);
  private static final Settings.Key<Double> GROWTH = new Settings.Key<>("β1", 1.1);
  private static final Settings.Key<Double> DECAY = new Settings.Key<>("β2", 0.9);
  private static final Settings.Key<PerLink> SHARE = new Settings.Key<>("θ", PerLink.all(0.5));
  private static final Settings.Key<Boolean> ADAPTIVE_SHARE =
      new Settings.Key<>("adaptive θ", false);
  private static final Settings.Key<Boolean> BILATERAL =
      new Settings.Key<>("bilateral update", true);
  private static final Settings.Key<Boolean> WEIGHT_RULE = new Settings.Key<>("weight rule", true);
  private static final Settings.Key<Boolean> ADAPTIVE = new Settings.Key<>("adaptive step", true);

  /** An adaptive θ keeps this far from 0 and 1, where the update would have only one side. */
  private static final double LEAST_SHARE = 0.25;

  ParallelAlAd(Settings settings) {
    super(settings, ParallelAlAd::new);
  }

  /** Sets the first step size α: 1. The paper leaves it open; 1 fits its tables best. */
  public ParallelAlAd firstStepSize(double alpha) {
    return with(FIRST_STEP, Settings.positive("firstStepSize", alpha));
  }

  /** Sets η of Eq. 13, the change of a multiplier below which its step grows: 1.5. */
  public ParallelAlAd slowChange(double eta) {
    return with(SLOW_CHANGE, Settings.positive("slowChange", eta));
  }

  /** Sets β1 of Eq. 13, by which a step grows in phase 1: 1.1. */
  public ParallelAlAd stepGrowth(double beta1) {
    return with(GROWTH, Settings.growth("stepGrowth", beta1));
  }

  /** Sets β2 of Eq. 14, by which a step shrinks in phase 2: 0.9. */
  public ParallelAlAd stepDecay(double beta2) {
    return with(DECAY, Settings.fraction("stepDecay", beta2));
  }

  /** Sets θ of Eq. 10 for every link, the share of the second end's delayed inconsistency: 0.5. */
  public ParallelAlAd bilateralShare(double theta) {
    return with(SHARE, settings.get(SHARE).withFallback(share(theta)));
  }

  /** Sets θ for the link between these two copies. */
  public ParallelAlAd bilateralShare(String first, String second, double theta) {
    return with(SHARE, settings.get(SHARE).with(first, second, share(theta)));
  }

  /**
   * Switched on, each round computes θ from the two delayed inconsistencies, as the paper's future
   * work suggests: the smaller one counts more, up to three times as much.
   */
  public ParallelAlAd adaptiveShare(boolean on) {
    return with(ADAPTIVE_SHARE, on);
  }

  /** Switched off, multipliers follow the plain inconsistency of Eq. 8, and not Eq. 10. */
  public ParallelAlAd bilateralUpdate(boolean on) {
    return with(BILATERAL, on);
  }

  /** Switched off, weights keep their first values, and do not follow Eq. 11. */
  public ParallelAlAd weightRule(boolean on) {
    return with(WEIGHT_RULE, on);
  }

  /** Switched off, step sizes keep their first value, and do not follow Eqs. 13 and 14. */
  public ParallelAlAd adaptiveStep(boolean on) {
    return with(ADAPTIVE, on);
  }

  /**
   * Switched off, the method is the paper's and nothing more. With {@link #scaled}, the safeguard
   * limits moves, and takes over when the paper's rule fails. Without, it only revives a solve that
   * Eq. 11 or 14 has frozen, and never acts in the paper's own studies.
   */
  public ParallelAlAd safeguard(boolean on) {
    return with(Safeguard.ON, on);
  }

  private static double share(double theta) {
    return Settings.checked("bilateralShare", theta, theta >= 0 && theta <= 1, "from 0 to 1");
  }

  @Override
  Procedure procedure(Network network, Schedule schedule) {
    settings.get(SHARE).checkedAgainst(network.ties.stream().map(Tie::link).toList());
    return Safeguard.around(network, schedule, settings, new Rule());
  }

  /** The last two changes of a multiplier, which are NaN until it has had three values. */
  private record Changes(double older, double newer) {
    /** Eq. 12: the multiplier has turned round, so it has passed its optimum. */
    boolean turned() {
      return older * newer < 0;
    }
  }

  /** Steps 4 and 5 of the paper's algorithm. */
  private final class Rule implements UpdateRule {
    private final Map<LinkState, Changes> history = new HashMap<>();
    private final Thaw thaw = new Thaw(settings.get(FIRST_STEP), settings.get(Settings.WEIGHT));

    @Override
    public void start(List<LinkState> links) {
      for (LinkState link : links) {
        link.setStepSize(settings.get(FIRST_STEP));
        link.setPhase(1);
      }
    }

    @Override
    public void update(List<LinkState> links) {
      for (LinkState link : links) {
        Changes changes = history.getOrDefault(link, new Changes(Double.NaN, Double.NaN));
        if (changes.turned()) {
          link.setPhase(2);
        }
        if (settings.get(ADAPTIVE) && !Double.isNaN(changes.older())) {
          link.setStepSize(
              link.phase() == 1 ? grownStep(link, changes) : shrunkStep(link, changes));
        }
        double change =
            link.stepSize()
                * (settings.get(BILATERAL) ? bilateralInconsistency(link) : link.inconsistency());
        link.setMultiplier(link.multiplier() + change);
        history.put(link, new Changes(changes.newer(), change));
        if (settings.get(WEIGHT_RULE) && link.phase() == 1) {
          link.setWeight(weight(link));
        }
      }
      if (settings.get(Safeguard.ON) && settings.get(ADAPTIVE) && !Safeguard.guards(settings)) {
        thaw.afterRound(links);
      }
    }

    /** Eq. 10: a blend of the delayed inconsistencies (Eq. 7) that the two ends saw. */
    private double bilateralInconsistency(LinkState link) {
      double seenByFirst = link.first() - link.previousSecond();
      double seenBySecond = link.previousFirst() - link.second();
      double sum = Math.abs(seenByFirst) + Math.abs(seenBySecond);
      double theta =
          settings.get(ADAPTIVE_SHARE) && sum > 0
              ? LEAST_SHARE + (1 - 2 * LEAST_SHARE) * Math.abs(seenByFirst) / sum
              : settings.get(SHARE).of(link.link());
      return theta * seenBySecond + (1 - theta) * seenByFirst;
    }

    /** Eq. 11: a weight that is in scale with the multiplier and the linked value. */
    private double weight(LinkState link) {
      return link.first() == 0
          ? link.weight()
          : Math.max(1, Math.sqrt(Math.abs(link.multiplier() / (2 * link.first()))));
    }

    /** Eq. 13: far from the optimum, a multiplier that moves slowly gets a longer step. */
    private double grownStep(LinkState link, Changes changes) {
      return Math.abs(changes.newer()) >= settings.get(SLOW_CHANGE)
          ? link.stepSize()
          : settings.get(GROWTH) * link.stepSize();
    }

    /** Eq. 14: near the optimum, a multiplier that turns round gets a shorter step. */
    private double shrunkStep(LinkState link, Changes changes) {
      return changes.turned() ? settings.get(DECAY) * link.stepSize() : link.stepSize();
    }
  }
}
