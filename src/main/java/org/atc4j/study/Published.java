package org.atc4j.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.atc4j.internal.formula.Columns;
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

  /** A sweep's rows, each beside the published one of the same problem, method and tolerance. */
  public static Table beside(Table sweep) {
    List<Row> rows = rows();
    class Lookup {
      double of(int r, ToDoubleFunction<Row> figure) {
        return rows.stream()
            .filter(
                row ->
                    row.problem().equals(sweep.getString(r, "problem"))
                        && row.method().equals(sweep.getString(r, "method")))
            .filter(row -> row.tolerance() == sweep.doubleColumn("tolerance").getDouble(r))
            .mapToDouble(figure)
            .findFirst()
            .orElse(Double.NaN);
      }
    }
    var published = new Lookup();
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
