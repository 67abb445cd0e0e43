package org.atc4j.internal.newton;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.atc4j.coordination.Status;
import org.atc4j.internal.linear.Vectors;
import org.atc4j.internal.sqp.Block;
import org.atc4j.internal.sqp.Iterate;
import org.atc4j.internal.sqp.Nlp;
import org.atc4j.internal.sqp.OwnOptimizer;
import org.atc4j.internal.sqp.Penalty;
import org.atc4j.internal.sqp.Plan;
import org.atc4j.internal.sqp.Prices;
import org.atc4j.internal.verdict.Verdict;

/**
 * Lets each subsystem that has its own optimiser refine its part of a step. The optimiser gets the
 * planned values of its links as targets, with their prices, and chooses the other variables.
 */
final class Delegation {
  /** The stiffness that holds a linked value to its target, in units of the cost and its scale. */
  private static final double STIFFNESS = 10;

  /** An optimiser that does not move, where the plan moves by so many scales, is idle. */
  private static final double FAR = 1e-2;

  /** The rounds in a row that an optimiser may be idle. */
  private static final int MOST_IDLE_ROUNDS = 2;

  private final Nlp nlp;
  private final double tolerance;
  private final List<List<Integer>> linked;
  private final int[] idleRounds;

  Delegation(Nlp nlp, double tolerance) {
    this.nlp = nlp;
    this.tolerance = tolerance;
    linked = nlp.blocks().stream().<List<Integer>>map(block -> new ArrayList<>()).toList();
    nlp.groups().forEach(group -> group.forEach(end -> linked.get(end.block()).add(end.index())));
    idleRounds = new int[linked.size()];
  }

  Optional<Iterate> propose(Plan plan) {
    if (nlp.blocks().stream().noneMatch(Block::hasOptimizer)) {
      return Optional.empty();
    }
    List<double[]> planned = plan.linear().unknowns.after(plan.step().move());
    List<double[]> prices = Prices.of(plan.linear(), plan.step().multipliers());
    double accuracy = Math.max(tolerance, FAR * FAR * plan.step().length());
    return nlp.workers()
        .map(
            planned.size(),
            b ->
                Optional.of(
                    refine(b, planned.get(b), prices.get(b), plan.linear().unit(), accuracy)))
        .flatMap(nlp::evaluate);
  }

  private double[] refine(int b, double[] planned, double[] prices, double unit, double accuracy) {
    Block block = nlp.blocks().get(b);
    if (!block.hasOptimizer()) {
      return planned;
    }
    double[] move = Vectors.plus(planned, -1, block.point());
    var penalties = new HashMap<Integer, Penalty>();
    for (int k : linked.get(b)) {
      double target = block.values()[k] + block.derivatives().jacobian()[k].dot(move);
      double reach = block.reach(k);
      penalties.put(
          k,
          new Penalty.Quadratic(
              target, prices[k], reach > 0 ? STIFFNESS * unit / reach / reach : 0));
    }
    double[] answer = new OwnOptimizer(block, penalties, accuracy).solve();
    double[] scale = block.scale();
    boolean far = IntStream.range(0, move.length).anyMatch(i -> Math.abs(move[i]) > FAR * scale[i]);
    idleRounds[b] = !Arrays.equals(answer, block.point()) ? 0 : idleRounds[b] + (far ? 1 : 0);
    return Vectors.of(
        answer.length, i -> linked.get(b).contains(block.outputOf(i)) ? planned[i] : answer[i]);
  }

  /** Present if an optimiser does nothing but return its start. */
  Optional<Verdict> idleOptimizer() {
    return IntStream.range(0, idleRounds.length)
        .filter(b -> idleRounds[b] >= MOST_IDLE_ROUNDS)
        .mapToObj(
            b ->
                new Verdict(
                    Status.STALLED,
                    nlp.blocks().get(b)
                        + ", with its own optimiser, stays at its start, though its slopes show a"
                        + " way down. Check that optimiser."))
        .findFirst();
  }
}
