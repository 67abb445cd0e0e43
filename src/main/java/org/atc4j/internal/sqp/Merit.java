package org.atc4j.internal.sqp;

import java.util.Arrays;
import java.util.List;
import org.atc4j.internal.calls.Outputs;

/**
 * The one measure of progress, the exact penalty function: the cost plus μ times the rows'
 * violations. Differences are taken term by term, so that a large term hides no small one.
 *
 * @param weight μ
 */
public record Merit(LinearModel linear, double weight) {
  /** By how much an iterate is better than the model's own point. */
  double decrease(Iterate at) {
    return costDecrease(at) + weight * (violation(linear.here) - violation(at));
  }

  /** By how much its cost alone is lower. */
  public double costDecrease(Iterate at) {
    double sum = 0;
    for (int b = 0; linear.nlp.aims() && b < at.values().size(); b++) {
      sum += linear.here.values().get(b)[Outputs.OBJECTIVE] - at.values().get(b)[Outputs.OBJECTIVE];
    }
    for (Row row : linear.rows) {
      Penalty penalty = row.penalty();
      sum +=
          penalty == null
              ? 0
              : penalty.value(linear.here.value(row.output()))
                  - penalty.value(at.value(row.output()));
    }
    return sum;
  }

  /** The ℓ1 norm of the violations. */
  public double violation(Iterate at) {
    return violation(linear.residuals(at));
  }

  double violation(double[] residuals) {
    return Arrays.stream(linear.violations(residuals)).sum();
  }

  /** The most that noise does to a decrease, along a step with these multipliers. */
  public double noise(double[] multipliers) {
    double sum = 0;
    for (Block block : linear.nlp.aims() ? linear.nlp.blocks() : List.<Block>of()) {
      sum += block.derivatives().noise()[Outputs.OBJECTIVE];
    }
    for (int r = 0; r < multipliers.length; r++) {
      Row row = linear.rows.get(r);
      Penalty penalty = row.penalty();
      sum += Math.abs(multipliers[r]) * row.noise();
      sum += penalty == null ? 0 : Math.ulp(penalty.value(linear.here.value(row.output())));
    }
    return 2 * sum;
  }
}
