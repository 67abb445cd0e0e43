package org.atc4j.coordination;

import org.atc4j.internal.rounds.Network;
import org.atc4j.internal.rounds.Procedure;
import org.atc4j.internal.rounds.Schedule;

/**
 * The augmented Lagrangian with alternating directions (Eqs. 1 to 3). Subsystems are solved in the
 * order of declaration, and the multipliers are updated after every sweep.
 */
public final class AlAd extends Coordinator<AlAd> {
  private static final Settings.Key<Double> GROWTH = new Settings.Key<>("β", 1.0);
  private static final Settings.Key<Double> DECREASE = new Settings.Key<>("γ", 0.4);

  AlAd(Settings settings) {
    super(settings, AlAd::new);
  }

  /** Sets β of Eq. 3, by which a weight grows when its inconsistency falls too slowly: 1. */
  public AlAd weightGrowth(double beta) {
    return with(GROWTH, Settings.growth("weightGrowth", beta));
  }

  /** Sets γ of Eq. 3, the factor by which an inconsistency must fall to keep its weight: 0.4. */
  public AlAd requiredDecrease(double gamma) {
    return with(DECREASE, Settings.fraction("requiredDecrease", gamma));
  }

  /** Switched off, {@link #scaled} brings no move limits, and the weights follow Eq. 3 alone. */
  public AlAd safeguard(boolean on) {
    return with(Safeguard.ON, on);
  }

  @Override
  Procedure procedure(Network network, Schedule schedule) {
    var multipliers = new MethodOfMultipliers(settings.get(GROWTH), settings.get(DECREASE), 0);
    return Safeguard.around(network, schedule, settings, Sweeps.inTurn(multipliers));
  }
}
