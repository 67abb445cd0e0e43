package org.atc4j.internal.rounds;

import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.atc4j.internal.linear.Vectors;
import org.atc4j.internal.sqp.Block;
import org.atc4j.internal.sqp.Nlp;
import org.atc4j.internal.sqp.OwnOptimizer;
import org.atc4j.internal.sqp.Penalty;
import org.atc4j.internal.sqp.Sqp;
import org.atc4j.internal.verdict.Restoration;
import org.atc4j.internal.verdict.Verdict;

/** One subsystem's own solves under a published method's penalties, each warm from the last. */
final class Subproblem {
  /** The most steps of one solve: so many, and so many more for each variable. */
  private static final int STEPS = 100;

  private static final int STEPS_A_VARIABLE = 10;

  final Part part;
  final Nlp nlp;
  Sqp sqp;
  Sqp.Outcome outcome = Sqp.Outcome.MOVED;

  /** Present if the subsystem has shown itself to be infeasible. */
  Optional<Verdict> infeasible = Optional.empty();

  /** The multiplier of each constraint, and the slope of each penalty, where the solve ended. */
  double[] weights;

  Subproblem(Part part) {
    this.part = part;
    nlp = Nlp.of(part.block());
    sqp = new Sqp(nlp);
    weights = new double[part.evaluator.formulas().count()];
  }

  /** Makes the next solve a cold start. */
  void forget() {
    if (!part.block().hasOptimizer()) {
      part.block().forget();
      sqp = new Sqp(nlp);
    }
  }

  /** Minimises the subsystem's objective plus a penalty on each copy. */
  void solve(Function<Copy, Penalty> penalty, double tolerance) {
    Block block = part.block();
    var penalties = new HashMap<Integer, Penalty>();
    part.copies.forEach(copy -> penalties.put(copy.output, penalty.apply(copy)));
    if (block.hasOptimizer()) {
      double[] answer = new OwnOptimizer(block, penalties, tolerance).solve();
      nlp.evaluate(List.of(answer)).ifPresent(nlp::moveTo);
      weights =
          Vectors.of(
              weights.length,
              k -> penalties.containsKey(k) ? penalties.get(k).slope(block.values()[k]) : 0);
      return;
    }
    int steps = STEPS + STEPS_A_VARIABLE * block.point().length;
    block.penalize(penalties);
    sqp.restart();
    outcome = sqp.solve(tolerance, steps);
    if (outcome != Sqp.Outcome.UNBOUNDED
        && sqp.infeasibility() > Math.max(tolerance, Restoration.CALLED_FOR)) {
      Restoration restoration = Restoration.of(nlp, tolerance);
      infeasible = restoration.verdict();
      if (restoration.feasible().isPresent()) {
        nlp.moveTo(restoration.feasible().get());
        sqp.resumeFeasible();
        outcome = sqp.solve(tolerance, steps);
      }
    }
    weights = sqp.plan().linear().weights(sqp.plan().step().multipliers()).get(0);
  }
}
