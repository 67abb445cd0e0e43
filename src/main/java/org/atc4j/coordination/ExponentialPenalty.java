package org.atc4j.coordination;

import org.atc4j.internal.rounds.Balance;
import org.atc4j.internal.rounds.Copy;
import org.atc4j.internal.rounds.Decomposed;
import org.atc4j.internal.rounds.Network;
import org.atc4j.internal.rounds.Procedure;
import org.atc4j.internal.rounds.Schedule;
import org.atc4j.internal.rounds.Tie;
import org.atc4j.internal.sqp.Penalty;

/**
 * The exponential method of multipliers, with subsystems solved in turn. A link is two
 * inequalities, c ≤ 0 and −c ≤ 0, with multipliers μ and ν that each update multiplies: the penalty
 * is (μ/w)(e^(wc) − 1) + (ν/w)(e^(−wc) − 1). Their difference is the link's multiplier.
 */
final class ExponentialPenalty extends Coordinator<ExponentialPenalty> {

  ExponentialPenalty(Settings settings) {
    super(settings, ExponentialPenalty::new);
  }

  @Override
  Procedure procedure(Network network, Schedule schedule) {
    return new Decomposed(
        network, schedule, settings.rules(false), true, start -> new Exponential(start));
  }

  /** The updates keep μν = 1, so the difference μ − ν tells both. */
  private static double upper(double multiplier) {
    double larger = Math.abs(multiplier) / 2 + Math.hypot(multiplier / 2, 1);
    return multiplier >= 0 ? larger : 1 / larger;
  }

  private static void update(LinkState link) {
    double upper = upper(link.multiplier()) * StrictMath.exp(link.weight() * link.inconsistency());
    link.setMultiplier(upper - 1 / upper);
  }

  private final class Exponential extends LinkMethod {
    Exponential(Balance start) {
      super(start, settings, Sweeps.inTurn(all -> all.forEach(ExponentialPenalty::update)));
    }

    @Override
    Penalty penalty(Tie tie, Copy end) {
      LinkState link = links.get(tie.index());
      double rate = (end == tie.first() ? 1 : -1) * link.weight() / units.value(end);
      return new Wall(
          target(tie, end),
          rate,
          StrictMath.log(upper(link.multiplier())),
          2 * units.objective() / link.weight());
    }
  }

  /** height·cosh(rate·(z − target) + log μ), continued as a parabola where it would overflow. */
  private record Wall(double target, double rate, double tilt, double height) implements Penalty {
    private static final double STEEPEST = 30;

    @Override
    public double value(double z) {
      double u = rate * (z - target) + tilt;
      double beyond = u - tamed(z);
      return height
          * (StrictMath.cosh(tamed(z)) * (1 + beyond * beyond / 2)
              + StrictMath.sinh(tamed(z)) * beyond);
    }

    @Override
    public double slope(double z) {
      double beyond = rate * (z - target) + tilt - tamed(z);
      return height * rate * (StrictMath.sinh(tamed(z)) + StrictMath.cosh(tamed(z)) * beyond);
    }

    @Override
    public double curvature(double z) {
      return height * rate * rate * StrictMath.cosh(tamed(z));
    }

    private double tamed(double z) {
      return Math.max(-STEEPEST, Math.min(STEEPEST, rate * (z - target) + tilt));
    }
  }
}
