package org.atc4j.coordination;

import org.atc4j.internal.rounds.Network;
import org.atc4j.internal.rounds.Procedure;
import org.atc4j.internal.rounds.Schedule;

/**
 * The diagonal quadratic approximation (Eq. 5). Subsystems are solved at once and their linked
 * values move part of the way, again and again; only when they settle are the multipliers updated.
 */
public final class Dqa extends Coordinator<Dqa> {
  private static final Settings.Key<Double> DESIGN_STEP = new Settings.Key<>("τ", 0.9);

  Dqa(Settings settings) {
    super(settings, Dqa::new);
  }

  /** Sets τ, the share of its change by which each linked value moves: 0.9. */
  public Dqa designStep(double tau) {
    return with(DESIGN_STEP, Settings.fraction("designStep", tau));
  }

  @Override
  Procedure procedure(Network network, Schedule schedule) {
    UpdateRule outer = Sweeps.nested(0.1, links -> links.forEach(link -> link.stepMultiplier(2)));
    UpdateRule rule =
        links -> {
          links.forEach(link -> link.relax(settings.get(DESIGN_STEP)));
          outer.update(links);
        };
    return LinkMethod.procedure(network, schedule, settings, rule);
  }
}
