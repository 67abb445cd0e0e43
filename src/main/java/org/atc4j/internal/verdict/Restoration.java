package org.atc4j.internal.verdict;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.atc4j.internal.linear.Vectors;
import org.atc4j.internal.sqp.Iterate;
import org.atc4j.internal.sqp.Nlp;
import org.atc4j.internal.sqp.Sqp;
import org.atc4j.internal.sqp.Unknowns;

/**
 * Looks for a feasible point, with the cost left aside, from where the blocks stand and from some
 * other starts. Only its failure is evidence that constraints conflict.
 *
 * @param feasible the point, if one was found
 * @param verdict which constraints conflict, if the search came to rest without one
 */
public record Restoration(Optional<Iterate> feasible, Optional<Verdict> verdict) {
  /** The scaled violation at the end of a search that calls for it. */
  public static final double CALLED_FOR = 1e-4;

  /** How far from the point each start lies, in scales. */
  private static final double[] STARTS = {0, 0.1, 1, 1, 3};

  private static final int MOST_STEPS = 150;

  /** A search that is stuck, as on a kink, is evidence only with a scaled violation beyond this. */
  private static final double PLAIN = 1e-2;

  /** The blocks stay where they are. */
  public static Restoration of(Nlp nlp, double tolerance) {
    Restoration whole = search(nlp, tolerance);
    if (whole.feasible.isPresent() || nlp.blocks().size() == 1) {
      return whole;
    }
    // Only each subsystem alone can tell whether the links are at fault.
    List<Restoration> alone =
        nlp.workers()
            .map(
                nlp.blocks().size(),
                b -> Optional.of(search(Nlp.of(nlp.blocks().get(b)), tolerance)))
            .orElseThrow();
    return alone.stream().filter(own -> own.verdict.isPresent()).findFirst().orElse(whole);
  }

  private static Restoration search(Nlp nlp, double tolerance) {
    Optional<Verdict> verdict = Optional.empty();
    var random = new Random(1);
    for (double spread : STARTS) {
      Nlp trial = nlp.fork().aimless();
      var unknowns = new Unknowns(nlp, true);
      Optional<Iterate> start =
          trial.evaluate(
              unknowns.after(
                  Vectors.of(unknowns.size(), j -> scatter(unknowns, j, spread, random))));
      start.ifPresent(trial::moveTo);
      if (start.isEmpty() || !trial.linearize()) {
        continue;
      }
      var sqp = new Sqp(trial);
      Sqp.Outcome outcome = Sqp.Outcome.MOVED;
      for (int step = 0; step < MOST_STEPS && outcome == Sqp.Outcome.MOVED; step++) {
        outcome = sqp.solve(tolerance, 1);
        if (sqp.infeasibility() <= tolerance) {
          return new Restoration(Optional.of(trial.here()), Optional.empty());
        }
      }
      boolean evident =
          outcome == Sqp.Outcome.SETTLED
              || (outcome == Sqp.Outcome.STUCK && sqp.infeasibility() > PLAIN);
      if (verdict.isEmpty() && evident) {
        verdict = Optional.of(Conflict.of(sqp.plan()).verdict());
      }
    }
    return new Restoration(Optional.empty(), verdict);
  }

  private static double scatter(Unknowns unknowns, int column, double spread, Random random) {
    double lower = Math.max(-spread, unknowns.lower(column));
    return lower + random.nextDouble() * (Math.min(spread, unknowns.upper(column)) - lower);
  }
}
