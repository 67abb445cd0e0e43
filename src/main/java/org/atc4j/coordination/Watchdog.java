package org.atc4j.coordination;

import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.atc4j.internal.solver.Outcome;
import org.atc4j.internal.solver.Sqp;

/** Ends a solve that will not converge, and says why. */
final class Watchdog {
  /** How many times its first scale a linked value must run to count as lost. */
  private static final double RUNAWAY = 1e12;

  /** For how many rounds a gap must stand still before its cause is looked into. */
  private static final int STILL = 20;

  private final Balance start;
  private final Method method;
  private final Tolerances tolerances;
  private final int patience;

  private double leastResidual = Double.POSITIVE_INFINITY;
  private double leastObjective = Double.POSITIVE_INFINITY;
  private double[] scales;
  private int lastProgress;
  private double markedGap;
  private int markedRound;
  private int stuckRounds;

  Watchdog(Balance start, Method method, Tolerances tolerances, int patience) {
    this.patience = patience;
    this.start = start;
    scales = start.scales;
    this.method = method;
    this.tolerances = tolerances;
  }

  /** What a subsystem's own solve has shown. */
  Optional<Verdict> localFailure(Balance balance) {
    Optional<Part> stuck = Optional.empty();
    for (Part part : balance.network.parts) {
      if (part.outcome == Outcome.INFEASIBLE) {
        return Optional.of(Diagnosis.infeasible(part));
      }
      if (part.outcome == Outcome.STALLED) {
        stuck = stuck.or(() -> Optional.of(part));
      }
    }
    for (Part part : balance.network.parts) {
      if (part.outcome == Outcome.UNBOUNDED) {
        Optional<Copy> lost =
            part.copies.stream().filter(copy -> isLost(copy, balance)).findFirst();
        boolean free =
            balance.network.parts.stream()
                .noneMatch(any -> any.solver().standing().isHeadingForALimit());
        if (lost.isEmpty() && free && balance.objective < start.objective) {
          return Optional.of(unbounded(part, balance));
        } else if (lost.isPresent() && !method.recovers()) {
          return Optional.of(
              Diagnosis.diverged(
                  "the penalty on "
                      + lost.get().name
                      + " is too weak to keep "
                      + part
                      + " from running away",
                  method));
        }
      }
    }
    boolean settled = balance.gap <= tolerances.gap() && balance.imbalance <= tolerances.distance();
    stuckRounds = stuck.isPresent() ? stuckRounds + 1 : 0;
    return stuck.filter(part -> stuckRounds >= (settled ? 3 : 25)).map(this::stuck);
  }

  private Verdict stuck(Part part) {
    if (part.evaluator.isFailing()) {
      throw part.evaluator.failure("wherever it could improve");
    }
    return Diagnosis.stuck(
        Diagnosis.unfinished(part.asSolver(), part.solver().remaining(), tolerances.distance()));
  }

  /** Whether a copy has run far away, and left the rest of its group behind. */
  private boolean isLost(Copy copy, Balance balance) {
    double value = balance.values[copy.index];
    return Math.abs(value) > 1e4 * start.scales[copy.group]
        && balance.network.groups.get(copy.group).stream()
            .anyMatch(other -> Math.abs(balance.values[other.index] - value) > Math.abs(value) / 2);
  }

  static Verdict unbounded(Part part, Balance balance) {
    Sqp solver = part.solver();
    return Diagnosis.unbounded(
        part,
        solver.standing().furthest(),
        solver.here().point()[solver.standing().furthest()],
        balance.objective);
  }

  /** What the rounds so far have shown. */
  Optional<Verdict> lackOfProgress(Balance balance, int round, Supplier<String> shortfall) {
    for (Copy copy : balance.network.copies) {
      boolean lost =
          isLost(copy, balance)
              && Math.abs(balance.values[copy.index]) > RUNAWAY * start.scales[copy.group];
      if (lost || !(Math.abs(balance.prices[copy.index]) < 1e100)) {
        return Optional.of(
            Diagnosis.diverged(
                copy.name
                    + " or its multiplier has run away: "
                    + balance.describeGap(tolerances.gap()),
                method));
      }
    }
    double residual = Math.max(balance.gap, balance.imbalance);
    // Residuals that were measured by far longer scales say nothing of these.
    boolean rescaled =
        IntStream.range(0, scales.length).anyMatch(g -> balance.scales[g] < scales[g] / 100);
    if (residual < 0.99 * leastResidual || rescaled) {
      scales = balance.scales;
      leastResidual = residual;
      lastProgress = round;
    }
    if (method.recovers()
        && balance.gap < 1e-3
        && balance.objective < leastObjective - 1e-3 * Math.abs(balance.objective)) {
      leastObjective = balance.objective;
      lastProgress = round;
    }
    if (Math.abs(balance.gap - markedGap) > 0.01 * markedGap) {
      markedGap = balance.gap;
      markedRound = round;
    }
    boolean stalled = round - lastProgress > Math.max(patience, round / 2);
    boolean still = round > markedRound && (round - markedRound) % STILL == 0;
    if ((stalled || (still && !method.recovers()))
        && balance.gap > tolerances.gap()
        && Forecast.of(balance).filter(Forecast::cannotClose).isPresent()) {
      return Optional.of(Diagnosis.irreconcilable(balance.describeGap(tolerances.gap())));
    }
    if (!stalled) {
      return Optional.empty();
    }
    String advice =
        method.recovers()
            ? "Try another start, or allInOne(). If a model is noisier than is known, state its"
                + " precision."
            : "Try scaled(), another firstWeight, or Coordinators.auto().";
    return Optional.of(
        new Verdict(
            Status.STALLED,
            shortfall.get() + ", with no progress since round " + lastProgress + ". " + advice));
  }
}
