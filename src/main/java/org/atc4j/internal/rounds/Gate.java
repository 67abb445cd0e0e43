package org.atc4j.internal.rounds;

import java.util.Optional;
import java.util.function.Supplier;
import org.atc4j.internal.sqp.Nlp;
import org.atc4j.internal.verdict.Finding;
import org.atc4j.internal.verdict.Proof;

/**
 * Decides when a published method's design is worth a {@link Proof}, which costs calls: when its
 * values and prices agree, and after a refusal when they agree by as much better as was lacking.
 */
final class Gate {
  /** Values are known to so many times a model's precision η, and prices to so many times η^⅔. */
  private static final double VALUE_NOISE = 10;

  private static final double PRICE_NOISE = 3;

  private final Nlp nlp;
  private final double tolerance;
  private double wanted = Double.POSITIVE_INFINITY;
  private int wait = 1;
  private int nextRound;

  /** What stands in the way, as a clause. */
  Supplier<String> shortfall = () -> "no round was finished";

  Gate(Nlp nlp, double tolerance) {
    this.nlp = nlp;
    this.tolerance = tolerance;
  }

  private double precision() {
    return nlp.blocks().stream()
        .mapToDouble(block -> block.differentiator().precision())
        .max()
        .orElse(0);
  }

  /** The tolerance on prices and on a subsystem's own solve, as far as the noise allows one. */
  double distance() {
    return Math.max(tolerance, PRICE_NOISE * StrictMath.pow(precision(), 2.0 / 3));
  }

  /** The same for the gap between linked values. */
  double gap() {
    return Math.max(tolerance, Math.max(VALUE_NOISE * precision(), distance() / VALUE_NOISE));
  }

  boolean isBalanced(Balance balance) {
    return balance.gap <= gap() && balance.imbalance <= distance();
  }

  Optional<Finding> examine(Balance balance, int round) {
    if (!isBalanced(balance)) {
      shortfall =
          () ->
              balance.gap <= gap()
                  ? balance.describeImbalance(distance())
                  : balance.describeGap(gap());
      return Optional.empty();
    }
    double residual = Math.max(balance.gap, balance.imbalance);
    if (residual > wanted && round < nextRound) {
      return Optional.empty();
    }
    Finding finding = Proof.examine(nlp, tolerance, false);
    shortfall = finding::clause;
    wanted = residual * Math.min(1, tolerance / finding.distance()) / 2;
    wait *= 2;
    nextRound = round + wait * Math.max(1, round / 100);
    return Optional.of(finding);
  }
}
