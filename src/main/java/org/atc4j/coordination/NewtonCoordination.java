package org.atc4j.coordination;

import java.util.Arrays;
import java.util.Optional;
import org.atc4j.internal.solver.Effort;
import org.atc4j.internal.solver.Penalty;
import org.atc4j.internal.solver.Sensitivity;
import org.atc4j.internal.solver.Tune;
import org.jspecify.annotations.Nullable;

/**
 * Gives each group one target and each copy a price, chosen by a {@link Forecast} of the
 * subsystems' answers. A round that raises the augmented Lagrangian is taken back, and the trust in
 * forecasts and the penalties' stiffness both follow how well the last one came true.
 */
final class NewtonCoordination implements Method {
  private final Network network;
  private final Schedule schedule;
  private final Tolerances tolerances;
  private final Balance start;

  private double[] targets;
  private double[] prices;
  private double[] multipliers;
  private double[] stiffness;
  private double[] forces;
  private final double[] boosts;
  private double radius = Tune.get("r0", 1);
  private int rejections;
  private int hopeless;
  private double lastGap;

  private @Nullable Forecast basis;
  private Forecast.@Nullable Plan plan;

  NewtonCoordination(Balance start, Settings settings, Schedule schedule) {
    this.schedule = schedule;
    this.start = start;
    network = start.network;
    tolerances = Tolerances.of(settings, network);
    targets = network.means(start.values);
    prices = network.slopes(tie -> LinkMethod.firstMultiplier(settings, tie, 1));
    multipliers = network.multipliers(prices);
    boosts = new double[targets.length];
    Arrays.fill(boosts, 1);
    forces = Stiffness.forces(start, prices);
    stiffness = stiffness(start);
    schedule.forEach(part -> part.solve(this::penalty, new Effort(tolerances.distance(), 0, 0)));
    if (network.parts.stream().noneMatch(part -> part.outcome == org.atc4j.internal.solver.Outcome.INFEASIBLE)) {
      propose(new Balance(network));
    }
  }

  @Override
  public Penalty penalty(Copy copy) {
    return new Penalty.Quadratic(targets[copy.group], prices[copy.index], stiffness[copy.group]);
  }

  @Override
  public Terms terms(Tie tie) {
    int g = tie.first().group;
    return new Terms(targets[g], targets[g], multipliers[tie.index()], Math.sqrt(stiffness[g] / 2), Double.NaN, 0);
  }

  @Override
  public void solve(Part part, double tolerance) {
    if (part.outcome == org.atc4j.internal.solver.Outcome.INFEASIBLE) {
      return;
    }
    Effort effort = part.copies.isEmpty() ? part.fullEffort(tolerance) : new Effort(tolerance, Tune.get("red", 0.2), (int) Tune.get("steps", 4));
    part.solve(this::penalty, effort);
  }

  @Override
  public Optional<Verdict> update(Balance reached) {
    Balance balance = reached;
    Optional<Forecast> now = Forecast.of(balance, stiffness);
    double ratio = Double.NaN;
    if (basis != null && plan != null && now.isPresent()) {
      double objective = objective(basis);
      double before = objective + penalties(basis.balance.values);
      double foreseen = before - (objective + plan.cost() + penalties(plan.values()));
      double gained = before - (objective(now.get()) + penalties(balance.values));
      double noise = 10 * now.get().sensitivities.stream().mapToDouble(Sensitivity::noise).sum();
      ratio = (gained + noise) / (Math.abs(foreseen) + noise);
      double distance = Arrays.stream(plan.distances()).max().orElse(0);
      boost(balance, plan, basis.balance);
      if (ratio < Tune.get("reject", 0) && distance > Tune.get("tiny", 1e-4) && rejections < 3) {
        rejections++;
        radius = Math.max(1e-4, Math.min(radius, plan.length()) * Tune.get("shrink", 0.3));
        Forecast earlier = basis;
        network.parts.forEach(part -> part.solver().returnTo(earlier.sensitivities.get(part.index)));
        balance = new Balance(network);
      } else {
        rejections = 0;
        if (ratio < 0.25) {
          radius = Math.max(1e-3, Math.min(radius, Math.max(radius / 4, plan.length()) / 2));
        } else if (ratio > Tune.get("good", 0.5)) {
          radius = Math.min(30, Math.max(radius, Tune.get("rgrow", 2.5) * plan.length()));
        }
      }
    }
    if (Tune.TRACE) System.out.printf("  f %.9g gap %.1e imb %.1e ratio %.2f len %.1e radius %.2g force %.2g boost %.2g %s y %s%n", reached.objective, reached.gap, reached.imbalance, ratio, plan == null ? 0 : plan.length(), radius, Arrays.stream(forces).max().orElse(0), Arrays.stream(boosts).max().orElse(0), network.parts.stream().limit(12).map(p -> p.outcome.name().substring(0,3) + p.evaluator.tally().calls()).toList(), Arrays.stream(targets).limit(8).mapToObj(v -> String.format("%.5g", v)).toList());
    double[] wanted = Stiffness.forces(balance, prices);
    for (int g = 0; g < forces.length; g++) {
      forces[g] = Math.max(wanted[g], forces[g] * Tune.get("fall", 0.1));
    }
    stiffness = stiffness(balance);
    propose(balance);
    if (rejections == 0 && plan != null && balance.gap > tolerances.gap()) {
      double[] gaps = network.centered(plan.values());
      Balance at = balance;
      boolean open = network.copies.stream().anyMatch(copy -> Math.abs(gaps[copy.index]) > 0.4 * at.gap * at.scales[copy.group]);
      hopeless = open && Math.abs(balance.gap - lastGap) < 0.02 * lastGap ? hopeless + 1 : 0;
      lastGap = balance.gap;
      if (hopeless >= 6 && Watchdog.cannotClose(balance)) {
        return Optional.of(Diagnosis.irreconcilable(balance.describeGap(tolerances.gap())));
      }
    }
    return Optional.empty();
  }

  private void boost(Balance balance, Forecast.Plan plan, Balance before) {
    double[] departures = network.largest(copy -> Math.abs(balance.values[copy.index] - plan.values()[copy.index]) / before.scales[copy.group]);
    double[] moves = network.largest(copy -> plan.distances()[copy.part.index]);
    for (int g = 0; g < boosts.length; g++) {
      if (departures[g] > Tune.get("dep", 0.5) * moves[g] && departures[g] > tolerances.distance()) {
        boosts[g] = Math.min(1e6, boosts[g] * Tune.get("up", 4));
      } else if (departures[g] < Tune.get("calm", 0.1) * moves[g]) {
        boosts[g] = Math.max(1, boosts[g] / 2);
      }
    }
  }

  private double[] stiffness(Balance balance) {
    double[] wanted = new double[forces.length];
    Arrays.setAll(wanted, g -> Tune.get("rho", 1) * boosts[g] * forces[g] / (balance.scales[g] * balance.scales[g]));
    return wanted;
  }

  private void propose(Balance balance) {
    basis = Forecast.of(balance, stiffness).orElse(null);
    plan = basis == null ? null : basis.plan(radius, Tune.get("reach", 10) * Math.pow(0.3, rejections)).orElse(null);
    targets = plan == null ? network.means(balance.values) : plan.targets();
    prices = plan == null ? network.centered(balance.prices) : plan.prices();
    multipliers = network.multipliers(prices);
  }

  private static double objective(Forecast at) {
    return at.sensitivities.stream().mapToDouble(Sensitivity::objective).sum();
  }

  /** The augmented Lagrangian's terms for these values, with each target at its group's mean. */
  private double penalties(double[] values) {
    double[] gaps = network.centered(values);
    double sum = 0;
    for (Copy copy : network.copies) {
      sum += (prices[copy.index] + stiffness[copy.group] / 2 * gaps[copy.index]) * gaps[copy.index];
    }
    return sum;
  }

  @Override
  public boolean recovers() {
    return true;
  }

  @Override
  public void displaced() {
    plan = null;
  }

  @Override
  public int patience() {
    return 50;
  }
}
