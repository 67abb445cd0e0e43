package org.atc4j.internal.verdict;

import static org.atc4j.internal.formula.Figures.rough;

import java.util.Comparator;
import java.util.stream.Stream;
import org.atc4j.coordination.Status;
import org.atc4j.internal.calls.Outputs;
import org.atc4j.internal.formula.Figures;
import org.atc4j.internal.linear.Vectors;
import org.atc4j.internal.sqp.Block;
import org.atc4j.internal.sqp.Iterate;
import org.atc4j.internal.sqp.LinearModel;
import org.atc4j.internal.sqp.Nlp;
import org.atc4j.internal.sqp.Output;
import org.atc4j.internal.sqp.Plan;
import org.atc4j.internal.sqp.Row;
import org.atc4j.model.Subsystem;

/** The words for what can go wrong, each with its culprit and what to try. */
public final class Diagnosis {
  static final String DEGENERATE =
      "the minimum is degenerate: the objective is very flat there, or the active constraints meet"
          + " in a cusp.";

  private Diagnosis() {}

  /** What a step that is planned says is still amiss, as a clause. */
  public static String shortfall(Plan plan, Iterate at, double tolerance) {
    LinearModel linear = plan.linear();
    double[] violations = linear.violations(linear.residuals(at));
    if (Vectors.norm(violations) > tolerance) {
      int link =
          Vectors.argMax(
              violations.length, r -> linear.rows.get(r).other() == null ? 0 : violations[r]);
      int row =
          violations[link] > tolerance
              ? link
              : Vectors.argMax(violations.length, r -> violations[r]);
      return violated(linear, linear.rows.get(row), at, tolerance);
    }
    double[] move = plan.step().move();
    int column = Vectors.argMax(move.length, j -> Math.abs(move[j]));
    return column < 0
        ? "the design is not yet proved"
        : linear.nlp.name(linear.unknowns.owner(column))
            + " still takes steps of "
            + rough(Math.abs(move[column]))
            + " of its scale (tolerance "
            + rough(tolerance)
            + ")";
  }

  static String violated(LinearModel linear, Row row, Iterate at, double tolerance) {
    return miss(linear.nlp, row, at)
        + ", which is "
        + rough(Math.abs(row.value(at)))
        + " of its scale (tolerance "
        + rough(tolerance)
        + ")";
  }

  static String miss(Nlp nlp, Row row, Iterate at) {
    Output other = row.other();
    String size = rough(Math.abs(row.value(at)) * row.scale());
    return other == null
        ? constraint(nlp, row.output()) + " is violated by " + size
        : nlp.name(other)
            + " = "
            + Figures.of(at.value(other), 7)
            + " and "
            + nlp.name(row.output())
            + " = "
            + Figures.of(at.value(row.output()), 7)
            + " differ by "
            + size;
  }

  static String constraint(Nlp nlp, Output output) {
    Subsystem subsystem = nlp.block(output).model().subsystem();
    return "\""
        + Outputs.label(subsystem, output.index())
        + "\""
        + (nlp.blocks().size() > 1 ? " in " + subsystem.name() : "");
  }

  static String distant(LinearModel linear, int column, double move, double tolerance) {
    return linear.nlp.name(linear.unknowns.owner(column))
        + " seems to be "
        + rough(Math.abs(move))
        + " of its scale from the optimum (tolerance "
        + rough(tolerance)
        + ")";
  }

  static String dead(String name) {
    return "No output answers a small change in "
        + name
        + ", so it was not optimised. If the model rounds it, make it continuous.";
  }

  static boolean statesPrecision(Block block) {
    return block.model().subsystem().handling().precision() > 0;
  }

  /** The start of a sentence on a tolerance that could not be met. */
  static String loosened(LinearModel linear, int column, double asked, double met) {
    return " The tolerance was loosened from "
        + rough(asked)
        + " to "
        + rough(met)
        + " for "
        + linear.nlp.name(linear.unknowns.owner(column))
        + ", the least certain variable, because ";
  }

  /** Its end, where the models' noise is the cause. */
  static String becauseOfNoise(LinearModel linear, int column) {
    Output owner = linear.unknowns.owner(column);
    Block coarsest =
        Stream.concat(Stream.of(linear.nlp.block(owner)), linear.nlp.blocks().stream())
            .max(Comparator.comparingDouble(block -> block.differentiator().precision()))
            .orElseThrow();
    double precision = coarsest.differentiator().precision();
    return coarsest
        + " has a precision of "
        + rough(precision)
        + (statesPrecision(coarsest) || precision <= Math.ulp(1.0)
            ? "."
            : ", to judge by its outputs.");
  }

  static Verdict tooCoarse(Block block) {
    return new Verdict(
        Status.STALLED,
        "no better design can be told from this one, but the outputs of "
            + block
            + " are too coarse to prove it a minimum: they have a precision of "
            + rough(block.differentiator().precision())
            + ". Have the model give more digits, or state its precision to accept a rough"
            + " answer.");
  }

  /** For a cost without a floor. */
  public static Verdict unbounded(Nlp nlp, Output variable, double objective) {
    return new Verdict(
        Status.UNBOUNDED,
        "the objective improves without end. Its size is "
            + rough(Math.abs(objective))
            + " now that "
            + nlp.name(variable)
            + " has run to "
            + Figures.of(nlp.here().value(variable), 3)
            + ". Give that variable bounds, or check the objective's sign.");
  }

  /** For a search that no step helps. */
  public static Verdict stuck(Nlp nlp, String shortfall) {
    boolean unknownNoise =
        nlp.blocks().stream()
            .anyMatch(
                block -> !block.model().subsystem().outputs().isEmpty() && !statesPrecision(block));
    return new Verdict(
        Status.STALLED,
        shortfall
            + ", and no step along the slopes helps. If a black box has a kink, such as an abs, min"
            + " or max, move that into a formula"
            + (unknownNoise ? "; if it is noisier than is known, state its precision." : "."));
  }
}
