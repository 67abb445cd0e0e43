package org.atc4j.coordination;

import org.atc4j.internal.rounds.Network;
import org.atc4j.internal.rounds.Procedure;
import org.atc4j.internal.rounds.Schedule;

/**
 * The truncated diagonal quadratic approximation of Li, Lu and Michalek (2008), as Eq. 5 gives it.
 * Subsystems are solved at once, each linked value moves only part of the way, and the multipliers
 * follow the moved values after every round.
 */
public final class Tdqa extends Coordinator<Tdqa> {
  private static final Settings.Key<Double> DESIGN_STEP = new Settings.Key<>("τ", 0.7);
  private static final Settings.Key<Double> MULTIPLIER_STEP =
      new Settings.Key<>("multiplier step", 1.0);

  Tdqa(Settings settings) {
    super(settings, Tdqa::new);
  }

  /** Sets τ, the share of its change by which each linked value moves: 0.7. */
  public Tdqa designStep(double tau) {
    return with(DESIGN_STEP, Settings.fraction("designStep", tau));
  }

  /** Sets the factor before w²c in the multiplier's update: 1, which reproduces Table 5(a). */
  public Tdqa multiplierStep(double factor) {
    return with(MULTIPLIER_STEP, Settings.positive("multiplierStep", factor));
  }

  @Override
  Procedure procedure(Network network, Schedule schedule) {
    UpdateRule rule =
        links -> {
          for (LinkState link : links) {
            link.relax(settings.get(DESIGN_STEP));
            link.stepMultiplier(settings.get(MULTIPLIER_STEP));
          }
        };
    return LinkMethod.procedure(network, schedule, settings, rule);
  }
}
