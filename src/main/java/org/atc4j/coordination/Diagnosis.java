package org.atc4j.coordination;

import static org.atc4j.internal.formula.Figures.rough;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.atc4j.internal.calls.Outputs;
import org.atc4j.internal.formula.Figures;
import org.atc4j.internal.solver.Sqp;

/** The words for what can go wrong, each with its culprit and what to try. */
final class Diagnosis {
  private Diagnosis() {}

  static Verdict infeasible(Part part) {
    Sqp solver = part.solver();
    int worst =
        IntStream.range(0, part.evaluator.roles().size())
            .boxed()
            .max(Comparator.comparingDouble(solver.standing()::violation))
            .orElseThrow();
    return new Verdict(
        Status.SUBSYSTEM_INFEASIBLE,
        part
            + " is infeasible by itself: at best \""
            + Outputs.label(part.subsystem, worst)
            + "\" is violated by "
            + rough(Math.abs(solver.here().values()[worst]))
            + ", from several starts. Check its constraints and bounds, or start it at a feasible"
            + " point.");
  }

  static Verdict irreconcilable(String gap) {
    return new Verdict(
        Status.LINKS_INFEASIBLE,
        gap
            + ", and no multiplier brings them closer. Their feasible ranges do not overlap, at"
            + " least near here. Check those subsystems' constraints and bounds, or try another"
            + " start.");
  }

  static Verdict unbounded(Part part, int variable, double value, double objective) {
    return new Verdict(
        Status.UNBOUNDED,
        "the objective improves without end. Its size is "
            + rough(Math.abs(objective))
            + " now that "
            + name(part, variable)
            + " has run to "
            + Figures.of(value, 3)
            + ". Give that variable bounds, or check the objective's sign.");
  }

  static Verdict diverged(String what, Method method) {
    return new Verdict(
        Status.DIVERGED,
        what
            + (method.recovers()
                ? ". Try a start nearer to agreement, tighter bounds, or allInOne()."
                : ". Try scaled(), a larger firstWeight, or Coordinators.auto()."));
  }

  static String name(Part part, int variable) {
    return part.subsystem.name() + "." + part.evaluator.variables().get(variable).name();
  }

  /** A clause on a local solve that has not reached its optimum. */
  static String unfinished(String who, double remaining, double tolerance) {
    return Double.isFinite(remaining)
        ? who
            + " is about "
            + rough(remaining)
            + " from its optimum, relative to its variables' scales (tolerance "
            + rough(tolerance)
            + ")"
        : who + " is not yet feasible";
  }

  static Verdict stuck(String shortfall) {
    return new Verdict(
        Status.STALLED,
        shortfall
            + ", and no step along its slopes helps. If a model is noisier than is known, state its"
            + " precision; if it has kinks or jumps, such as abs, min or max, write them as"
            + " constraints.");
  }
}
