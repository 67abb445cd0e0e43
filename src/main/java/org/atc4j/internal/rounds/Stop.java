package org.atc4j.internal.rounds;

import static org.atc4j.internal.formula.Figures.rough;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.atc4j.coordination.Status;
import org.atc4j.internal.linear.Vectors;
import org.atc4j.internal.verdict.Verdict;

/** The paper's stop rule, Eq. 16: no inconsistency changes by as much as a threshold in a round. */
final class Stop {
  /** Zero if the rule is not in force. */
  final double threshold;

  private final Network network;
  private double[] inconsistencies = new double[0];
  private double change = Double.POSITIVE_INFINITY;

  Stop(Network network, double threshold) {
    this.network = network;
    this.threshold = network.ties.isEmpty() ? 0 : threshold;
  }

  Optional<Verdict> after(ToDoubleFunction<Tie> inconsistency, Balance balance, double tolerance) {
    if (threshold == 0) {
      return Optional.empty();
    }
    double[] before = inconsistencies;
    inconsistencies = network.ties.stream().mapToDouble(inconsistency).toArray();
    change = before.length == 0 ? change : Vectors.norm(Vectors.plus(inconsistencies, -1, before));
    return change < threshold
        ? Optional.of(
            new Verdict(
                Status.STOP_RULE_MET,
                shortfall()
                    + ". Unlike the default stop rule, that proves no optimum: "
                    + balance.describeGap(tolerance)
                    + "."))
        : Optional.empty();
  }

  String shortfall() {
    return "the inconsistencies change by "
        + rough(change)
        + " a round (threshold "
        + rough(threshold)
        + ")";
  }
}
