package org.atc4j.coordination;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import org.atc4j.internal.solver.Effort;
import org.atc4j.internal.solver.Outcome;
import org.atc4j.internal.solver.Penalty;
import org.atc4j.internal.solver.Runaway;
import org.atc4j.internal.solver.Sensitivity;
import org.jspecify.annotations.Nullable;

/**
 * Gives each group one target and each copy a price, chosen by a {@link Forecast} of the
 * subsystems' answers. A round that raises the augmented Lagrangian is taken back, and the trust in
 * forecasts and the penalties' stiffness both follow how well the last one came true.
 */
final class NewtonCoordination implements Method {
  /** The most by which a price may change in one round, in what its penalty exerts. */
  private static final double PRICE_REACH = 10;

  /** After so many rounds taken back in a row, the next one stands. */
  private static final int MOST_REJECTIONS = 3;

  /** For how many rounds prices must rise in vain before the links count as irreconcilable. */
  private static final int IN_VAIN = 6;

  private final Network network;
  private final Tolerances tolerances;
  private final Stiffness springs;
  private final Runaway runaway;

  private double[] targets;
  private double[] prices;
  private double[] stiffness;
  private double[] multipliers;
  private @Nullable Proposal proposal;

  /** How far a target may move, in its scale. */
  private double radius = 0.5;

  private int rejections;
  private int vainRounds;
  private double lastGap;

  /** A plan, and where it was made. */
  private record Proposal(Forecast basis, Forecast.Plan plan) {}

  NewtonCoordination(Balance start, Settings settings, Tolerances tolerances, Schedule schedule) {
    network = start.network;
    this.tolerances = tolerances;
    runaway = new Runaway(start.objective, Arrays.stream(start.sizes).sum());
    targets = network.means(start.values);
    prices = network.slopes(tie -> LinkMethod.firstMultiplier(settings, tie, 1));
    multipliers = network.multipliers(prices);
    springs = new Stiffness(start, prices);
    stiffness = springs.at(start, prices);
    // The slopes at the start are already paid for, so even the first round can follow a plan.
    schedule.forEach(part -> part.solve(this::penalty, Effort.none(tolerances.distance())));
    propose(new Balance(network));
  }

  @Override
  public Penalty penalty(Copy copy) {
    return new Penalty.Quadratic(targets[copy.group], prices[copy.index], stiffness[copy.group]);
  }

  @Override
  public Terms terms(Tie tie) {
    int g = tie.first().group;
    return new Terms(
        targets[g],
        targets[g],
        multipliers[tie.index()],
        Math.sqrt(stiffness[g] / 2),
        Double.NaN,
        0);
  }

  /** Targets are provisional, so a solve stops once its next step is slight beside its first. */
  @Override
  public void solve(Part part, double tolerance) {
    double leash =
        proposal == null ? 1 : Math.max(0.3, 2 * proposal.plan().distances()[part.index]);
    var effort = new Effort(tolerance, 0.2, 4, leash);
    if (part.outcome != Outcome.INFEASIBLE) {
      part.solve(this::penalty, part.copies.isEmpty() ? part.fullEffort(tolerance) : effort);
    }
  }

  @Override
  public Optional<Verdict> update(Balance reached) {
    Optional<Forecast> now = Forecast.of(reached);
    if (proposal != null && now.isPresent() && !judge(proposal, now.get())) {
      rejections++;
      Forecast basis = proposal.basis();
      network.parts.forEach(
          part ->
              part.solver().returnTo(basis.sensitivities().get(part.index), tolerances.distance()));
      propose(new Balance(network));
      return Optional.empty();
    }
    rejections = 0;
    springs.follow(reached);
    propose(reached);
    if (proposal != null && reached.gap > 1e-2) {
      // Far apart, the subsystems weigh their curvatures by prices that the plan has overturned.
      proposeAfresh();
    }
    return proposal == null ? Optional.empty() : diagnose(proposal);
  }

  /** Lets the subsystems weigh their curvatures by the present penalties first. */
  private void proposeAfresh() {
    network.forEach(part -> part.solver().aimAt(part.terms(this::penalty), tolerances.distance()));
    propose(new Balance(network));
  }

  /** Learns from how a proposal came out, and returns whether its round is to stand. */
  private boolean judge(Proposal made, Forecast now) {
    Forecast.Plan plan = made.plan();
    double distance = plan.distance();
    Balance before = made.basis().balance();
    double merit =
        made.basis().objective() + penalties(before.values, network.means(before.values));
    double foreseen =
        merit - (made.basis().objective() + plan.cost() + penalties(plan.values(), targets));
    double gained = merit - (now.objective() + penalties(now.balance().values, targets));
    double noise = 10 * now.sensitivities().stream().mapToDouble(Sensitivity::noise).sum();
    double ratio = (gained + noise) / (Math.abs(foreseen) + noise);

    // A subsystem that was far from feasible had no objective worth comparing with.
    boolean[] sound = new boolean[network.parts.size()];
    double violation = 0;
    for (int p = 0; p < sound.length; p++) {
      double own = made.basis().sensitivities().get(p).violation();
      sound[p] = own <= 0.05 * distance;
      violation = Math.max(violation, own);
    }
    boolean comparable = violation <= 0.05 * distance;
    double[] strays =
        network.largest(
            copy ->
                sound[copy.part.index]
                    ? Math.abs(now.balance().values[copy.index] - plan.values()[copy.index])
                        / before.scales[copy.group]
                    : 0);
    springs.adapt(
        strays,
        network.largest(
            copy -> Math.max(tolerances.distance(), plan.distances()[copy.part.index])));
    boolean strayed = Arrays.stream(strays).anyMatch(stray -> stray > Math.max(0.1, distance));
    boolean worse = comparable && ratio < 0 && distance > Math.max(1e-4, tolerances.distance());
    if (ratio < (comparable ? 0.25 : 0) && violation <= 0.3 * distance) {
      radius =
          Math.max(
              1e-3, Math.max(radius / 10, Math.min(radius, plan.length()) * (worse ? 0.3 : 0.5)));
    } else if (comparable && !strayed && ratio > 0.5) {
      radius = Math.min(30, Math.max(radius, 2 * plan.length()));
    }
    return !(worse || strayed) || rejections >= MOST_REJECTIONS;
  }

  private double penalties(double[] values, double[] aims) {
    double sum = 0;
    for (Copy copy : network.copies) {
      double gap = values[copy.index] - aims[copy.group];
      sum += (prices[copy.index] + stiffness[copy.group] / 2 * gap) * gap;
    }
    return sum;
  }

  /** Without a plan, this is one step of the alternating direction method of multipliers. */
  private void propose(Balance balance) {
    double[] held = springs.at(balance, new double[prices.length]);
    double reach = PRICE_REACH * Math.pow(0.3, rejections);
    proposal =
        Forecast.of(balance)
            .flatMap(
                basis -> basis.plan(held, radius, reach).map(plan -> new Proposal(basis, plan)))
            .orElse(null);
    if (proposal == null) {
      targets = network.means(balance.values);
      prices = network.centered(balance.prices);
      stiffness = held;
    } else {
      Forecast.Plan plan = proposal.plan();
      targets = plan.targets();
      stiffness = springs.at(balance, plan.prices());
      // With these, the softer penalty of a subsystem's own solve leads to the foreseen answer.
      prices =
          network.eachCopy(
              copy ->
                  plan.prices()[copy.index]
                      - stiffness[copy.group] * (plan.values()[copy.index] - targets[copy.group]));
      springs.foresee(plan.prices());
    }
    multipliers = network.multipliers(prices);
  }

  private Optional<Verdict> diagnose(Proposal next) {
    Balance balance = next.basis().balance();
    Part furthest =
        network.parts.stream()
            .max(Comparator.comparingDouble(part -> part.solver().standing().distance()))
            .orElseThrow();
    if (balance.gap < 0.1
        && runaway.after(furthest.solver().standing().distance(), balance.objective)
        && next.plan().distance() > tolerances.distance()
        && network.parts.stream()
            .noneMatch(part -> part.solver().standing().isHeadingForALimit())) {
      return Optional.of(Watchdog.unbounded(furthest, balance));
    }
    boolean still =
        balance.gap > tolerances.gap() && Math.abs(balance.gap - lastGap) < 0.02 * lastGap;
    vainRounds = still && next.basis().leavesGapOpen(next.plan()) ? vainRounds + 1 : 0;
    lastGap = balance.gap;
    return vainRounds >= IN_VAIN && next.basis().cannotClose()
        ? Optional.of(Diagnosis.irreconcilable(balance.describeGap(tolerances.gap())))
        : Optional.empty();
  }

  @Override
  public boolean recovers() {
    return true;
  }

  @Override
  public void displaced() {
    proposal = null;
  }

  @Override
  public void reprieved(Balance balance) {
    vainRounds = 0;
    targets = network.means(balance.values);
    prices = new double[prices.length];
    proposeAfresh();
  }
}
