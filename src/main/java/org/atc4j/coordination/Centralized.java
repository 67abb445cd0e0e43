package org.atc4j.coordination;

import java.util.Optional;
import org.atc4j.internal.rounds.Balance;
import org.atc4j.internal.rounds.Copy;
import org.atc4j.internal.rounds.Decomposed;
import org.atc4j.internal.rounds.Method;
import org.atc4j.internal.rounds.Network;
import org.atc4j.internal.rounds.Procedure;
import org.atc4j.internal.rounds.Schedule;
import org.atc4j.internal.rounds.Tie;
import org.atc4j.internal.sqp.Penalty;

/**
 * Coordination by a master problem. Subsystems are solved at once, each against a master copy of
 * what it shares, and each copy has a multiplier of its own. The master problem has a closed form.
 */
final class Centralized extends Coordinator<Centralized> {

  Centralized(Settings settings) {
    super(settings, Centralized::new);
  }

  @Override
  Procedure procedure(Network network, Schedule schedule) {
    return new Decomposed(
        network, schedule, settings.rules(false), false, start -> new Master(start));
  }

  private final class Master implements Method {
    private final Network network;
    private final double[] masters;

    /** For each copy: v, and 2w². */
    private final double[] prices;

    private final double[] stiffness;
    private double[] multipliers;

    Master(Balance start) {
      network = start.network;
      var units = Units.of(settings, start);
      masters = network.means(start.values);
      prices =
          network.slopes(
              tie ->
                  units.multiplier(tie.first())
                      * LinkMethod.firstMultiplier(settings, tie, units.multiplier(tie.first())));
      stiffness =
          network.eachCopy(
              copy ->
                  2
                      * Math.pow(
                          units.weight(copy)
                              * settings.get(Settings.WEIGHT).of(copy.ties.get(0).link()),
                          2));
      multipliers = network.multipliers(prices);
    }

    @Override
    public Penalty penalty(Copy copy) {
      return new Penalty.Quadratic(masters[copy.group], prices[copy.index], stiffness[copy.index]);
    }

    @Override
    public Optional<String> update(Balance balance) {
      double[] pulls =
          network.means(
              network.eachCopy(copy -> stiffness[copy.index] * copy.value() + prices[copy.index]));
      double[] holds = network.means(stiffness);
      for (Copy copy : network.copies) {
        masters[copy.group] = pulls[copy.group] / holds[copy.group];
        prices[copy.index] += stiffness[copy.index] * (copy.value() - masters[copy.group]);
      }
      multipliers = network.multipliers(prices);
      return Optional.empty();
    }

    @Override
    public Terms terms(Tie tie) {
      double master = masters[tie.first().group];
      return new Terms(
          master,
          master,
          multipliers[tie.index()],
          Math.sqrt(stiffness[tie.second().index] / 2),
          Double.NaN,
          0);
    }
  }
}
