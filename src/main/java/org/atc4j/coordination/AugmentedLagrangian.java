package org.atc4j.coordination;

import org.atc4j.internal.rounds.Network;
import org.atc4j.internal.rounds.Procedure;
import org.atc4j.internal.rounds.Schedule;

/**
 * The nested augmented Lagrangian. Subsystems are solved in turn until they settle, and only then
 * are the multipliers and weights updated (Eqs. 2 and 3).
 */
public final class AugmentedLagrangian extends Coordinator<AugmentedLagrangian> {
  private static final Settings.Key<Double> GROWTH = new Settings.Key<>("β", 2.2);
  private static final Settings.Key<Double> DECREASE = new Settings.Key<>("γ", 0.4);

  AugmentedLagrangian(Settings settings) {
    super(settings, AugmentedLagrangian::new);
  }

  /** Sets β of Eq. 3, by which a weight grows when its inconsistency falls too slowly: 2.2. */
  public AugmentedLagrangian weightGrowth(double beta) {
    return with(GROWTH, Settings.growth("weightGrowth", beta));
  }

  /** Sets γ of Eq. 3, the factor by which an inconsistency must fall to keep its weight: 0.4. */
  public AugmentedLagrangian requiredDecrease(double gamma) {
    return with(DECREASE, Settings.fraction("requiredDecrease", gamma));
  }

  @Override
  Procedure procedure(Network network, Schedule schedule) {
    var outer =
        new MethodOfMultipliers(
            settings.get(GROWTH), settings.get(DECREASE), settings.get(Settings.TOLERANCE));
    return LinkMethod.procedure(
        network, schedule, settings, Sweeps.inTurn(Sweeps.nested(0.1, outer)));
  }
}
