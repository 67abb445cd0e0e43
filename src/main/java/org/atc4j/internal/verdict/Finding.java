package org.atc4j.internal.verdict;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.atc4j.coordination.Status;
import org.atc4j.internal.sqp.Iterate;
import org.atc4j.internal.sqp.LinearModel;
import org.atc4j.internal.sqp.Nlp;

/**
 * What the {@link Proof} found.
 *
 * @param linear the derivatives that it measured, whose blocks a search may adopt
 * @param multipliers those of the rows of that model
 * @param verdict present if the solve ends here
 * @param better a point that is known to be better
 * @param distance how far the minimum seems to be, in scales; infinite from a saddle
 * @param clause what is amiss, in words
 * @param warnings what the user should know of a design that has converged
 * @param lastResort for a search that comes no nearer: a proof at a looser tolerance, if one holds
 */
@SuppressWarnings("ArrayRecordComponent")
public record Finding(
    LinearModel linear,
    double[] multipliers,
    Optional<Verdict> verdict,
    Optional<Iterate> better,
    double distance,
    String clause,
    List<String> warnings,
    Supplier<Optional<Verdict>> lastResort) {
  /** Whether the point is a minimum. */
  public boolean isProved() {
    return verdict.filter(end -> end.status() == Status.CONVERGED).isPresent();
  }

  /** Hands what was measured to the blocks that were examined. */
  public void teach(Nlp nlp) {
    for (int b = 0; b < nlp.blocks().size(); b++) {
      nlp.blocks().get(b).adopt(linear.nlp.blocks().get(b));
    }
  }
}
