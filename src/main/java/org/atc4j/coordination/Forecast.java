package org.atc4j.coordination;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.atc4j.internal.solver.Sensitivity;
import org.atc4j.internal.solver.Tune;
import org.atc4j.internal.solver.Vectors;

/**
 * Finds, from the subsystems' sensitivities alone, the targets and prices at which they would agree
 * and balance. It is Newton's method on {@link Springs}, which are stiffened stage by stage so that
 * constraints come into play gently and links that cannot yet agree keep a finite price.
 */
final class Forecast {
  private static final double STIFFENING = Tune.get("stiffening", 30);
  private static final double STIFFEST = Tune.get("stiffest", 2e4);

  final Balance balance;
  final List<Sensitivity> sensitivities;
  private final Network network;
  private final double[] offsets;
  private final double[] prices;

  /** For each group, the stiffness of its penalty in the subsystems' own solves. */
  private final double[] penalty;

  /** For each group, the curvature that keeps its target near. */
  private final double[] damping;

  /**
   * A proposal for the next round.
   *
   * @param targets for each group
   * @param prices for each copy
   * @param values that the copies should then take
   * @param distances that each part's variables should move, in their scales
   * @param cost the foreseen change of the objective
   * @param length the largest move of a target, in its scale
   * @param isNoise whether rounding in the slopes would explain it all
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Plan(double[] targets, double[] prices, double[] values, double[] distances, double cost, double length, boolean isNoise) {}

  Forecast(Balance balance, List<Sensitivity> sensitivities, double[] penalty) {
    this.balance = balance;
    this.sensitivities = sensitivities;
    this.penalty = penalty;
    network = balance.network;
    offsets = network.centered(balance.values);
    prices = network.centered(balance.prices);
    damping = new double[penalty.length];
  }

  /** Empty if some subsystem has no sensitivity where it stands. */
  static Optional<Forecast> of(Balance balance, double[] penalty) {
    var sensitivities = new ArrayList<Sensitivity>();
    balance.network.parts.forEach(part -> part.solver().sensitivity().ifPresent(sensitivities::add));
    return Optional.of(new Forecast(balance, sensitivities, penalty)).filter(all -> sensitivities.size() == balance.sizes.length);
  }

  /**
   * Plans a step in which no target moves by more than {@code radius} times its scale, and no price
   * by more than about {@code reach} times what its penalty exerts over that scale.
   */
  Optional<Plan> plan(double radius, double reach) {
    Arrays.setAll(damping, g -> 1e-9 * penalty[g]);
    double[] stiffness = penalty.clone();
    double[] shifts = new double[penalty.length];
    double[] gaps = offsets;
    Optional<Springs.Answers> best = Optional.empty();
    for (int stage = 0; stage < 12; stage++) {
      double[] widths = widths(gaps);
      boolean stiffer = false;
      for (int g = 0; g < stiffness.length; g++) {
        double affordable = reach * penalty[g] * balance.scales[g] / widths[g];
        double next = Math.min(Math.min(STIFFENING * stiffness[g], Math.max(STIFFEST, reach) * penalty[g]), affordable);
        stiffer |= next > 2 * stiffness[g];
        stiffness[g] = Math.max(stiffness[g], next);
      }
      if (!stiffer && best.isPresent()) {
        break;
      }
      double[] from = shifts;
      Optional<Springs.Answers> found =
          Springs.of(network, sensitivities, offsets, prices, stiffness.clone()).flatMap(springs -> minimize(springs, from, radius));
      if (found.isPresent()) {
        best = found;
        shifts = found.get().shifts;
        gaps = found.get().gaps;
      }
    }
    return best.map(this::planOf);
  }

  private double[] widths(double[] gaps) {
    return network.largest(copy -> Math.abs(gaps[copy.index]));
  }

  private Optional<Springs.Answers> minimize(Springs springs, double[] from, double radius) {
    Optional<Springs.Answers> here = springs.at(from);
    for (int left = (int) Tune.get("newton", 30); left > 0 && here.isPresent(); left--) {
      Springs.Answers at = here.get();
      Optional<double[]> step = newtonStep(at, radius);
      if (step.isEmpty() || length(step.get()) <= 1e-5 * length(at.shifts) + 1e-13) {
        break;
      }
      Optional<Springs.Answers> next = search(springs, at, step.get());
      if (next.isEmpty()) {
        break;
      }
      here = next;
    }
    return here;
  }

  /** Damps all targets where the cost is not convex, and any target that would leave the radius. */
  private Optional<double[]> newtonStep(Springs.Answers at, double radius) {
    GroupMatrix hessian = at.hessian();
    double floor = 1e-3;
    for (int left = 60; left > 0; left--) {
      double[] descent = new double[damping.length];
      Arrays.setAll(descent, g -> -at.gradient[g] - damping[g] * at.shifts[g]);
      Optional<double[]> step = hessian.solve(damping, descent);
      boolean fits = step.isPresent();
      for (int g = 0; g < damping.length; g++) {
        if (step.isEmpty()) {
          damping[g] = Math.max(damping[g], floor * penalty[g]);
        } else if (Math.abs(at.shifts[g] + step.get()[g]) > radius * balance.scales[g]) {
          damping[g] = Math.max(Tune.get("dgrow", 2) * damping[g], Tune.get("dmin", 1e-4) * penalty[g]);
          fits = false;
        }
      }
      floor *= step.isEmpty() ? 4 : 1;
      if (fits) {
        return step;
      }
    }
    return Optional.empty();
  }

  /** Finds where the cost stops falling along a step, by its slope, which rounding spoils less. */
  private Optional<Springs.Answers> search(Springs springs, Springs.Answers from, double[] step) {
    double initial = slope(from, step);
    double low = 0;
    double lowSlope = initial;
    double high = 1;
    double highSlope = 0;
    double previous = Double.NaN;
    double previousSlope = Double.NaN;
    double share = 1;
    Optional<Springs.Answers> best = Optional.empty();
    for (int left = 30; left > 0; left--) {
      Optional<Springs.Answers> trial = springs.at(Vectors.plus(from.shifts, share, step));
      double slope = trial.map(at -> slope(at, step)).orElse(Double.POSITIVE_INFINITY);
      if (Math.abs(slope) <= 0.3 * -initial || (slope < 0 && share == 1)) {
        return trial;
      }
      if (slope < 0) {
        low = share;
        lowSlope = slope;
        best = trial;
      } else {
        previous = share == 1 ? Double.NaN : high;
        previousSlope = highSlope;
        high = share;
        highSlope = slope;
      }
      // Two points beyond a kink lie on the piece that holds the minimum.
      double beyond = high - highSlope * (previous - high) / (previousSlope - highSlope);
      share = beyond > low && beyond < high && slope > 0 ? beyond : (low + high) / 2;
    }
    return best;
  }

  private double slope(Springs.Answers at, double[] step) {
    double slope = 0;
    for (int g = 0; g < step.length; g++) {
      slope += (at.gradient[g] + damping[g] * at.shifts[g]) * step[g];
    }
    return slope;
  }

  private double length(double[] shifts) {
    double length = 0;
    for (int g = 0; g < shifts.length; g++) {
      length = Math.max(length, Math.abs(shifts[g]) / balance.scales[g]);
    }
    return length;
  }

  private Plan planOf(Springs.Answers at) {
    double[] targets = Vectors.plus(network.means(balance.values), 1, at.shifts);
    double[] values = network.eachCopy(copy -> targets[copy.group] + at.gaps[copy.index]);
    double cost = at.byPart.stream().mapToDouble(Sensitivity.Answer::cost).sum();
    double doubt = at.byPart.stream().mapToDouble(Sensitivity.Answer::doubt).sum();
    double gain = -cost - Vectors.dot(network.centered(at.forces), Vectors.plus(at.gaps, -1, offsets));
    return new Plan(
        targets,
        // With these, the softer penalty of a subsystem's own solve leads to the same answer.
        network.eachCopy(copy -> at.forces[copy.index] - penalty[copy.group] * at.gaps[copy.index]),
        values,
        at.byPart.stream().mapToDouble(Sensitivity.Answer::distance).toArray(),
        cost,
        length(at.shifts),
        Math.abs(gain) <= doubt);
  }
}
