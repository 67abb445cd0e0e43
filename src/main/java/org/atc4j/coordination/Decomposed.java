package org.atc4j.coordination;

import static org.atc4j.internal.formula.Figures.rough;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The round that every method shares: solve each subsystem, judge the outcome, and update. */
final class Decomposed implements Procedure {
  private static final int MOST_REPRIEVES = 3;

  private final Network network;
  private final Schedule schedule;
  private final Settings settings;
  private final BiFunction<Balance, Tolerances, Method> methodAtStart;
  private final Tolerances tolerances;
  private final double threshold;

  private @Nullable Begun begun;
  private @Nullable Balance latest;
  private int reprieves;
  private Design design;
  private List<Method.Terms> terms = List.of();
  private double[] inconsistencies = new double[0];
  private Supplier<String> shortfall = () -> "no round was finished";

  /** What can be set up only once the models have answered at their starts. */
  private record Begun(Method method, Certificate certificate, Watchdog watchdog) {}

  Decomposed(
      Network network,
      Schedule schedule,
      Settings settings,
      boolean sequential,
      BiFunction<Balance, Tolerances, Method> methodAtStart) {
    this.network = network;
    this.schedule = schedule;
    this.settings = settings;
    this.methodAtStart = methodAtStart;
    threshold = network.ties.isEmpty() ? 0 : settings.get(Settings.STOP).threshold;
    tolerances = new Tolerances(settings, network);
    design = Design.start(network);
    if (sequential) {
      schedule.makeSequential();
    }
  }

  private Begun begin() {
    schedule.forEach(Part::begin);
    var start = new Balance(network);
    tolerances.refresh();
    Method method = methodAtStart.apply(start, tolerances);
    return new Begun(
        method,
        new Certificate(schedule, tolerances),
        new Watchdog(start, method, tolerances, settings.get(Settings.PATIENCE)));
  }

  @Override
  public Optional<Verdict> round(int number) {
    begun = begun == null ? begin() : begun;
    Method method = begun.method();
    boolean finer = threshold > 0 && tolerances.note().isEmpty();
    double tolerance =
        finer ? Math.min(tolerances.distance(), threshold / 10) : tolerances.distance();

    Balance before = latest == null ? new Balance(network) : latest;
    schedule.forEach(
        part -> {
          part.copies.forEach(copy -> part.solver().heed(copy.output, before.scales[copy.group]));
          method.solve(part, tolerance * before.fineness(part, method));
        });
    tolerances.refresh();
    terms = network.ties.stream().map(method::terms).toList();
    var balance = new Balance(network);
    Optional<Verdict> verdict = begun.watchdog().localFailure(balance);
    if (verdict.isEmpty() && threshold == 0) {
      Certificate.Finding finding = begun.certificate().examine(balance);
      balance = finding.balance();
      shortfall = finding.clause();
      if (finding.converged()) {
        verdict =
            Optional.of(new Verdict(Status.CONVERGED, shortfall.get() + "." + tolerances.note()));
      } else if (finding.displaced()) {
        method.displaced();
      }
    }
    latest = balance;
    design = Design.of(balance, tolerance);
    if (verdict.isPresent()) {
      return verdict;
    }
    Balance reached = balance;
    Watchdog watchdog = begun.watchdog();
    return method
        .update(reached)
        .or(() -> stopRule(method, reached))
        .or(() -> watchdog.lackOfProgress(reached, number, shortfall))
        .filter(end -> end.status() != Status.LINKS_INFEASIBLE || !isReprieved(method, reached));
  }

  private boolean isReprieved(Method method, Balance balance) {
    if (reprieves++ >= MOST_REPRIEVES
        || !Reprieve.isGranted(balance, schedule, tolerances.distance())) {
      return false;
    }
    latest = new Balance(network);
    method.reprieved(latest);
    return true;
  }

  /** Eq. 16. */
  private Optional<Verdict> stopRule(Method method, Balance balance) {
    if (threshold == 0) {
      return Optional.empty();
    }
    double[] before = inconsistencies;
    inconsistencies = network.ties.stream().mapToDouble(method::inconsistency).toArray();
    double change = before.length == 0 ? Double.POSITIVE_INFINITY : 0;
    for (int t = 0; t < before.length; t++) {
      change = Math.max(change, Math.abs(inconsistencies[t] - before[t]));
    }
    double largest = change;
    shortfall =
        () ->
            "the inconsistencies change by "
                + rough(largest)
                + " a round (threshold "
                + rough(threshold)
                + ")";
    if (change >= threshold) {
      return Optional.empty();
    }
    String gap = balance.describeGap(settings.get(Settings.TOLERANCE));
    return Optional.of(
        new Verdict(
            Status.STOP_RULE_MET,
            shortfall.get()
                + ". Unlike the default stop rule, that proves no optimum: "
                + gap
                + "."));
  }

  @Override
  public Design design() {
    return design;
  }

  @Override
  public List<Method.Terms> terms() {
    return terms;
  }

  @Override
  public String shortfall() {
    return shortfall.get();
  }
}
