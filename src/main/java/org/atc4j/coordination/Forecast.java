package org.atc4j.coordination;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.atc4j.internal.solver.Sensitivity;
import org.atc4j.internal.solver.Vectors;

/**
 * Finds, from the subsystems' sensitivities alone, the targets and prices at which they would agree
 * and balance. It stiffens {@link Springs} stage by stage, so that constraints come into play
 * gently and links that cannot yet agree keep a finite price.
 */
record Forecast(Balance balance, List<Sensitivity> sensitivities) {
  private static final double STIFFENING = 30;
  private static final double STIFFEST = 2e4;

  /**
   * What the subsystems are foreseen to do.
   *
   * @param targets for each group
   * @param prices the slope on each copy
   * @param values that the copies should then take
   * @param distances that each part's variables should move, in their scales
   * @param cost the change of the objective
   * @param length the largest move of a target, in its scale
   * @param isNoise whether rounding in the slopes would explain it all
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Plan(
      double[] targets,
      double[] prices,
      double[] values,
      double[] distances,
      double cost,
      double length,
      boolean isNoise) {
    double distance() {
      return Vectors.largest(distances);
    }
  }

  /** Empty if some subsystem has no sensitivity where it stands. */
  static Optional<Forecast> of(Balance balance) {
    return balance
        .network
        .map(part -> part.solver().sensitivity())
        .map(all -> new Forecast(balance, all));
  }

  /** The system's objective, with what the subsystems' remaining violations will cost. */
  double objective() {
    return sensitivities.stream().mapToDouble(Sensitivity::objective).sum();
  }

  /**
   * Plans a step in which no target moves by much more than {@code radius} times its scale, and no
   * price by much more than {@code reach} times what its group's penalty exerts over that scale.
   */
  Optional<Plan> plan(double[] penalty, double radius, double reach) {
    Network network = balance.network;
    double[] offsets = network.centered(balance.values);
    double[] prices = network.centered(balance.prices);
    var search = new TargetSearch(balance, penalty, radius);
    double[] stiffness = penalty.clone();
    // Close to agreement few constraints come into play, so one stage will do.
    double stiffening = balance.gap < 1e-3 ? STIFFEST : STIFFENING;
    Optional<Springs.Answers> best = Optional.empty();
    for (int stage = 0; stage < 12; stage++) {
      double[] gaps = best.map(at -> at.gaps).orElse(offsets);
      double[] widths = network.largest(copy -> Math.abs(gaps[copy.index]));
      boolean stiffer = false;
      for (int g = 0; g < stiffness.length; g++) {
        double affordable = reach * penalty[g] * balance.scales[g] / widths[g];
        double next =
            Math.min(
                Math.min(stiffening * stiffness[g], Math.max(STIFFEST, reach) * penalty[g]),
                affordable);
        stiffer |= next > 2 * stiffness[g];
        stiffness[g] = Math.max(stiffness[g], next);
      }
      if (!stiffer && best.isPresent()) {
        break;
      }
      double[] from = best.map(at -> at.shifts).orElse(new double[penalty.length]);
      Optional<Springs.Answers> softer = best;
      best =
          Springs.of(network, sensitivities, offsets, prices, stiffness.clone())
              .flatMap(springs -> search.minimize(springs, from))
              .or(() -> softer);
    }
    return best.map(at -> planOf(at, offsets, search.length(at.shifts)));
  }

  private Plan planOf(Springs.Answers at, double[] offsets, double length) {
    Network network = balance.network;
    double[] targets = Vectors.plus(network.means(balance.values), 1, at.shifts);
    double cost = at.byPart.stream().mapToDouble(Sensitivity.Answer::cost).sum();
    double doubt = at.byPart.stream().mapToDouble(Sensitivity.Answer::doubt).sum();
    double gain =
        -cost - Vectors.dot(network.centered(at.forces), Vectors.plus(at.gaps, -1, offsets));
    return new Plan(
        targets,
        at.forces,
        network.eachCopy(copy -> targets[copy.group] + at.gaps[copy.index]),
        at.byPart.stream().mapToDouble(Sensitivity.Answer::distance).toArray(),
        cost,
        length,
        Math.abs(gain) <= doubt);
  }

  /** Whether a plan leaves much of the widest gap open. */
  boolean leavesGapOpen(Plan plan) {
    double[] gaps = balance.network.centered(plan.values());
    return balance.network.copies.stream()
        .anyMatch(
            copy -> Math.abs(gaps[copy.index]) > 0.3 * balance.gap * balance.scales[copy.group]);
  }

  /** Whether even far higher prices would leave it open. */
  boolean cannotClose() {
    double[] penalty = Stiffness.natural(balance);
    Arrays.setAll(
        penalty,
        g -> Math.max(penalty[g], 100 * balance.size / (balance.scales[g] * balance.scales[g])));
    return plan(penalty, 1, 1e6).filter(this::leavesGapOpen).isPresent();
  }
}
