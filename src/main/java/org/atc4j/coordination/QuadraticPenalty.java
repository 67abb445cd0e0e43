package org.atc4j.coordination;

import org.atc4j.internal.rounds.Network;
import org.atc4j.internal.rounds.Procedure;
import org.atc4j.internal.rounds.Schedule;

/**
 * The quadratic penalty, with which ATC began. There are no multipliers: subsystems are solved in
 * turn until they settle, and then every weight whose link is still too wide is raised. The higher
 * the weights, the more slowly the subsystems settle.
 */
public final class QuadraticPenalty extends Coordinator<QuadraticPenalty> {
  private static final Settings.Key<Double> GROWTH = new Settings.Key<>("β", 2.0);

  QuadraticPenalty(Settings settings) {
    super(settings, QuadraticPenalty::new);
  }

  /** Sets the most by which a weight grows at once: 2. At 1 the weights stay as they are. */
  public QuadraticPenalty weightGrowth(double beta) {
    return with(GROWTH, Settings.growth("weightGrowth", beta));
  }

  @Override
  Procedure procedure(Network network, Schedule schedule) {
    double tolerance = settings.get(Settings.TOLERANCE);
    UpdateRule raise =
        links -> {
          for (LinkState link : links) {
            // An inconsistency falls with the square of its weight, so this is all that it needs.
            double needed =
                Math.sqrt(Math.abs(link.inconsistency()) / (0.05 * tolerance * link.scale));
            link.setWeight(link.weight() * Math.max(1, Math.min(settings.get(GROWTH), needed)));
          }
        };
    return LinkMethod.procedure(
        network, schedule, settings, Sweeps.inTurn(Sweeps.nested(1e-3, raise)));
  }
}
