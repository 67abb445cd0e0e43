package org.atc4j.coordination;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.atc4j.internal.formula.Columns;
import org.atc4j.internal.rounds.Ledger;
import org.atc4j.internal.rounds.Method;
import org.atc4j.internal.rounds.Schedule;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.numbers.IntColumnType;

/** The tables of how a solve went. */
final class HistoryTables {
  private static final Method.Terms NONE =
      new Method.Terms(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, 0);

  private HistoryTables() {}

  private record LinkRow(Round round, int link) {
    double end(int side) {
      return round.ends[2 * link + side];
    }

    Method.Terms terms() {
      return round.terms.isEmpty() ? NONE : round.terms.get(link);
    }
  }

  static Table rounds(List<Round> rounds) {
    return Columns.of("History", rounds)
        .index("round", Round::number)
        .number("objective", Round::objective)
        .number("inconsistency", Round::inconsistency)
        .number("relative inconsistency", round -> round.gap)
        .number("imbalance", round -> round.imbalance)
        .number("error", round -> round.error)
        .count("evaluations", Round::evaluations)
        .count("critical path", round -> round.cost.pathEvaluations())
        .number("latency", round -> round.cost.pathNanos() / 1e9)
        .table();
  }

  static Table links(Ledger ledger, List<Round> rounds) {
    var rows = new ArrayList<LinkRow>();
    List<String> names = ledger.problem.links().stream().map(Object::toString).toList();
    rounds.forEach(
        round ->
            IntStream.range(0, names.size()).forEach(link -> rows.add(new LinkRow(round, link))));
    return Columns.of("Links", rows)
        .index("round", row -> row.round().number())
        .text("link", row -> names.get(row.link()))
        .number("first target", row -> row.terms().firstTarget())
        .number("first", row -> row.end(0))
        .number("second target", row -> row.terms().secondTarget())
        .number("second", row -> row.end(1))
        .number("inconsistency", row -> row.end(0) - row.end(1))
        .number("multiplier", row -> row.terms().multiplier())
        .number("weight", row -> row.terms().weight())
        .number("step size", row -> row.terms().stepSize())
        .index(
            "phase",
            row ->
                row.terms().phase() == 0
                    ? IntColumnType.missingValueIndicator()
                    : row.terms().phase())
        .table();
  }

  static Table timeline(Ledger ledger, List<Schedule.Span> spans) {
    return Columns.of(
            "Timeline",
            spans.stream().sorted(Comparator.comparingLong(Schedule.Span::start)).toList())
        .index("round", Schedule.Span::round)
        .text(
            "subsystem",
            span ->
                span.part() < 0
                    ? "all in one"
                    : ledger.expanded.subsystems().get(span.part()).name())
        .number("start", span -> span.start() / 1e9)
        .number("end", span -> span.end() / 1e9)
        .table();
  }

  /** Each subsystem's seconds of work. In a merged solve only its model's calls are its own. */
  static double[] busy(Ledger ledger, List<Schedule.Span> spans) {
    double[] busy = new double[ledger.tallies.size()];
    spans.stream()
        .filter(span -> span.part() >= 0)
        .forEach(span -> busy[span.part()] += (span.end() - span.start()) / 1e9);
    for (int p = 0; p < busy.length; p++) {
      busy[p] = Math.max(busy[p], ledger.tallies.get(p).nanos() / 1e9);
    }
    return busy;
  }

  static Table workload(Ledger ledger, double[] busy, double wall) {
    return Columns.of("Workload", IntStream.range(0, busy.length).boxed().toList())
        .text("subsystem", p -> ledger.expanded.subsystems().get(p).name())
        .count("evaluations", p -> ledger.tallies.get(p).calls())
        .count("failures", p -> ledger.tallies.get(p).failures())
        .number("busy", p -> busy[p])
        .number("idle", p -> Math.max(0, wall - busy[p]))
        .table();
  }
}
