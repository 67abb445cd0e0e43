package org.atc4j.internal.verdict;

import java.util.ArrayList;
import java.util.List;
import org.atc4j.coordination.Status;
import org.atc4j.internal.formula.Figures;
import org.atc4j.internal.linear.Vectors;
import org.atc4j.internal.sqp.Block;
import org.atc4j.internal.sqp.LinearModel;
import org.atc4j.internal.sqp.Nlp;
import org.atc4j.internal.sqp.Output;
import org.atc4j.internal.sqp.Plan;
import org.atc4j.internal.sqp.Prices;
import org.atc4j.internal.sqp.Row;
import org.atc4j.model.Variable;

/**
 * What stands in each other's way at the point of least violation: all that has a multiplier there.
 *
 * @param members the constraints and bounds, in words
 * @param copies the linked quantities through which they meet
 */
record Conflict(LinearModel linear, List<String> members, List<String> copies) {
  /** The share of the largest multiplier that makes a member. */
  private static final double INVOLVED = 1e-4;

  /** The most that a message lists. */
  private static final int LISTED = 12;

  static Conflict of(Plan plan) {
    LinearModel linear = plan.linear();
    Nlp nlp = linear.nlp;
    double[] y = plan.step().multipliers();
    double least = INVOLVED * Vectors.norm(y);
    var members = new ArrayList<String>();
    for (int r = 0; r < y.length; r++) {
      Row row = linear.rows.get(r);
      if (row.other() == null && Math.abs(y[r]) > least) {
        members.add(Diagnosis.constraint(nlp, row.output()));
      }
    }
    double[] slope = linear.slope(y);
    for (int b = 0; b < nlp.blocks().size(); b++) {
      Block block = nlp.blocks().get(b);
      for (int i = 0; i < block.point().length; i++) {
        double push = slope[linear.unknowns.of(b)[i]];
        Variable variable = block.model().variables().get(i);
        double bound = push > 0 ? variable.lower() : variable.upper();
        if (Math.abs(push) > least && block.point()[i] == bound) {
          members.add(
              "the bound "
                  + block.name(block.outputOf(i))
                  + (push > 0 ? " >= " : " <= ")
                  + Figures.of(bound, 7));
        }
      }
    }
    List<double[]> prices = Prices.of(linear, y);
    var copies = new ArrayList<String>();
    for (List<Output> group : nlp.groups()) {
      double scale = nlp.scaleOf(group, end -> nlp.block(end).reach(end.index()));
      group.stream()
          .filter(end -> Math.abs(prices.get(end.block())[end.index()]) * scale > least)
          .forEach(
              end -> copies.add(nlp.name(end) + " = " + Figures.of(linear.here.value(end), 7)));
    }
    return new Conflict(linear, members, copies);
  }

  Verdict verdict() {
    double[] violations = linear.violations(linear.residuals(linear.here));
    Row worst = linear.rows.get(Vectors.argMax(violations.length, r -> violations[r]));
    String best = Diagnosis.miss(linear.nlp, worst, linear.here);
    String conflict = members.isEmpty() ? "" : " In conflict are " + list(members) + ".";
    if (linear.nlp.groups().isEmpty()) {
      return new Verdict(
          Status.SUBSYSTEM_INFEASIBLE,
          linear.nlp.block(worst.output())
              + " is infeasible by itself, from several starts: at best "
              + best
              + "."
              + (members.size() > 1 ? conflict : "")
              + " Check its constraints and bounds, or start it at a feasible point.");
    }
    return new Verdict(
        Status.LINKS_INFEASIBLE,
        "each subsystem is feasible, but from several starts no design was found on which they"
            + " agree: at best "
            + best
            + "."
            + conflict
            + (copies.isEmpty() ? "" : " They meet through " + list(copies) + ".")
            + " Relax one of these, or try another start.");
  }

  private static String list(List<String> items) {
    int shown = Math.min(LISTED, items.size() - 1);
    String last = shown == items.size() - 1 ? items.get(shown) : (items.size() - shown) + " more";
    return shown == 0 ? last : String.join(", ", items.subList(0, shown)) + " and " + last;
  }
}
