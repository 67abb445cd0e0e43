package org.atc4j.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.atc4j.internal.formula.Columns;
import org.atc4j.internal.formula.MethodNames;
import org.atc4j.internal.formula.Names;
import org.atc4j.model.Problem;
import tech.tablesaw.api.Table;

/**
 * The figures in Tables 2 to 5 of Jung, Kang and Lee (2018). They were measured with Matlab's
 * fmincon on the authors' machine, so their latencies compare only with each other.
 */
public final class Published {

  private Published() {}

  private record Row(
      String problem,
      String method,
      double tolerance,
      long evaluations,
      double error,
      double latency) {}

  private record Lookup(Table sweep, List<Row> rows) {
    /** The published figure for a row of the sweep, or NaN. */
    double of(int r, ToDoubleFunction<Row> figure) {
      return rows.stream()
          .filter(row -> row.problem().equals(sweep.getString(r, "problem")))
          .filter(row -> row.method().equals(MethodNames.warm(sweep.getString(r, "method"))))
          .filter(row -> row.tolerance() == tolerance(r))
          .mapToDouble(figure)
          .findFirst()
          .orElse(Double.NaN);
    }

    double tolerance(int r) {
      return sweep.doubleColumn("tolerance").getDouble(r);
    }

    List<Integer> rowsOf(String method) {
      return IntStream.range(0, sweep.rowCount())
          .filter(r -> MethodNames.base(sweep.getString(r, "method")).equals(method))
          .boxed()
          .toList();
    }

    /** A rival's latency over that of a row, at the same problem, tolerance and kind of start. */
    double speedUp(int r, String rival, IntToDoubleFunction latency) {
      return rowsOf(rival).stream()
          .filter(other -> tolerance(other) == tolerance(r) && isCold(other) == isCold(r))
          .filter(other -> sweep.getString(other, "problem").equals(sweep.getString(r, "problem")))
          .mapToDouble(other -> latency.applyAsDouble(other) / latency.applyAsDouble(r))
          .findFirst()
          .orElse(Double.NaN);
    }

    boolean isCold(int r) {
      return !MethodNames.warm(sweep.getString(r, "method")).equals(sweep.getString(r, "method"));
    }
  }

  /** What the paper tabulates for the problem of this name, in the columns of a {@link Sweep}. */
  public static Table figures(Problem problem) {
    List<Row> rows = rows().stream().filter(row -> row.problem().equals(problem.name())).toList();
    if (rows.isEmpty()) {
      List<String> names = rows().stream().map(Row::problem).distinct().toList();
      throw new IllegalArgumentException(
          "The paper tabulates nothing for \""
              + problem.name()
              + "\". "
              + Names.suggest(problem.name(), names));
    }
    return Columns.of("Published", rows)
        .text("problem", Row::problem)
        .text("method", Row::method)
        .number("tolerance", Row::tolerance)
        .count("evaluations", Row::evaluations)
        .number("error", Row::error)
        .number("latency", Row::latency)
        .table();
  }

  /**
   * A sweep's rows, each beside the published one of the same problem, method and tolerance. Cold
   * starts make no other method.
   */
  public static Table beside(Table sweep) {
    var published = new Lookup(sweep, rows());
    return Columns.of(
            "Measured beside published", IntStream.range(0, sweep.rowCount()).boxed().toList())
        .text("method", r -> sweep.getString(r, "method"))
        .number("tolerance", sweep.doubleColumn("tolerance")::getDouble)
        .index("rounds", sweep.intColumn("rounds")::getInt)
        .count("evaluations", sweep.longColumn("evaluations")::getLong)
        .number("published evaluations", r -> published.of(r, Row::evaluations))
        .number("error", sweep.doubleColumn("error")::getDouble)
        .number("published error", r -> published.of(r, Row::error))
        .number("latency", sweep.doubleColumn("latency")::getDouble)
        .number("published latency", r -> published.of(r, Row::latency))
        .table();
  }

  /**
   * For each row of parallel AL-AD in a sweep, the latency of AL-AD and of TDQA over its own,
   * beside the same ratios of the published seconds.
   */
  public static Table speedUps(Table sweep) {
    var lookup = new Lookup(sweep, rows());
    Columns<Integer> columns =
        Columns.of("Speed-up of parallel AL-AD", lookup.rowsOf("parallel AL-AD"))
            .text("problem", r -> sweep.getString(r, "problem"))
            .text("starts", r -> lookup.isCold(r) ? "cold" : "warm")
            .number("tolerance", lookup::tolerance);
    for (String rival : List.of("AL-AD", "TDQA")) {
      columns
          .number(
              "over " + rival,
              r -> rounded(lookup.speedUp(r, rival, sweep.doubleColumn("latency")::getDouble)))
          .number(
              "published, over " + rival,
              r -> rounded(lookup.speedUp(r, rival, row -> lookup.of(row, Row::latency))));
    }
    return columns.table();
  }

  private static double rounded(double ratio) {
    return Math.rint(100 * ratio) / 100;
  }

  private static List<Row> rows() {
    try (InputStream in =
        Objects.requireNonNull(Published.class.getResourceAsStream("published.csv"))) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .skip(1)
          .map(line -> line.split(";", -1))
          .map(
              cells ->
                  new Row(
                      cells[1],
                      cells[2],
                      Double.parseDouble(cells[3]),
                      Long.parseLong(cells[4]),
                      Double.parseDouble(cells[5]),
                      Double.parseDouble(cells[6])))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
