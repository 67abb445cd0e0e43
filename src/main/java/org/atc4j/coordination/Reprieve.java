package org.atc4j.coordination;

import java.util.List;
import org.atc4j.internal.solver.Goal;
import org.atc4j.internal.solver.Penalty;

/**
 * The last test before links are called irreconcilable. Prices act through slopes, so they cannot
 * move a response that is level where its subsystem stands. A real search may.
 */
final class Reprieve {
  private Reprieve() {}

  /** Returns whether a holder of the widest gap found a design much nearer to the others. */
  static boolean isGranted(Balance balance, Schedule schedule, double tolerance) {
    double[] means = balance.network.means(balance.values);
    boolean[] nearer = new boolean[balance.sizes.length];
    schedule.forEach(
        part -> {
          if (part.copies.stream().anyMatch(copy -> copy.group == balance.widest)) {
            List<Goal.Term> distance =
                part.terms(
                    copy ->
                        new Penalty.Quadratic(
                            means[copy.group], 0, Math.pow(balance.scales[copy.group], -2)));
            nearer[part.index] = part.solver().approach(distance, tolerance);
          }
        });
    return balance.network.parts.stream().anyMatch(part -> nearer[part.index]);
  }
}
