package org.atc4j.coordination;

import static org.atc4j.internal.formula.Figures.rough;

import java.util.Optional;
import java.util.function.Supplier;
import org.atc4j.internal.solver.Outcome;

/** Decides whether a solve has converged, by the same tests for every method. */
record Certificate(Schedule schedule, Tolerances tolerances) {

  /**
   * What the tests found.
   *
   * @param balance as it is after any measurements that the tests made
   * @param clause the first test that failed, or else what held
   * @param displaced whether subsystems were moved off a saddle
   */
  record Finding(Balance balance, boolean converged, boolean displaced, Supplier<String> clause) {}

  /** The tests that cost evaluations come last, and only once the free ones have passed. */
  Finding examine(Balance balance) {
    Optional<Supplier<String>> flaw = flaw(balance);
    if (flaw.isPresent()) {
      return new Finding(balance, false, false, flaw.get());
    }
    Network network = balance.network;
    schedule.forEach(part -> part.verify(tolerances.distance()));
    tolerances.refresh();
    var measured = new Balance(network);
    flaw = flaw(measured);
    if (flaw.isPresent()) {
      return new Finding(measured, false, true, flaw.get());
    }
    if (!measured.aimless && SystemSaddle.escape(measured, schedule, tolerances.distance())) {
      return new Finding(
          new Balance(network), false, true, () -> "the subsystems agreed on a saddle point");
    }
    String clause =
        network.ties.isEmpty()
            ? "the design is feasible and stationary (tolerance "
                + rough(tolerances.distance())
                + ")"
            : "the links agree to "
                + rough(measured.gap)
                + " (tolerance "
                + rough(tolerances.gap())
                + "), every subsystem is feasible and the whole is stationary";
    return new Finding(measured, true, false, () -> clause);
  }

  private Optional<Supplier<String>> flaw(Balance balance) {
    double tolerance = tolerances.distance();
    if (!(balance.gap <= tolerances.gap())) {
      return Optional.of(() -> balance.describeGap(tolerances.gap()));
    }
    if (!(balance.imbalance <= tolerance)) {
      return Optional.of(() -> balance.describeImbalance(tolerance));
    }
    for (Part part : balance.network.parts) {
      if (part.outcome != Outcome.OPTIMAL) {
        double remaining = part.solver().remaining();
        return Optional.of(() -> Diagnosis.unfinished(part.asSolver(), remaining, tolerance));
      }
    }
    if (balance.network.ties.isEmpty() || balance.aimless) {
      return Optional.empty();
    }
    // Small residuals can hide a long way along a flat valley, which a Newton step reveals.
    Optional<Forecast.Plan> plan =
        Forecast.of(balance).flatMap(forecast -> forecast.plan(Stiffness.natural(balance), 1, 1e3));
    if (plan.isEmpty()) {
      return Optional.of(() -> "the subsystems' sensitivities cannot be combined");
    }
    double distance = plan.get().distance();
    return distance <= tolerance / 2 || plan.get().isNoise()
        ? Optional.empty()
        : Optional.of(
            () ->
                "the optimum is about "
                    + rough(distance)
                    + " away, relative to the variables' scales (tolerance "
                    + rough(tolerance)
                    + ")");
  }
}
