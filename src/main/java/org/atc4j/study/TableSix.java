package org.atc4j.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.atc4j.coordination.Result;
import org.atc4j.internal.formula.Columns;
import org.atc4j.internal.formula.Figures;
import org.atc4j.model.Subsystem;
import tech.tablesaw.api.Table;

/** The paper's Table 6, and the stand-in's results in its form. */
final class TableSix {
  /** The published initial and optimal values of the roof. */
  private static final double[][] ROOF = {
    {491, 5.0129, 8.3749, 66.048, 431.5792}, {437, 5.2858, 8.8224, 67.565, 435.021}
  };

  private static final List<String> ROOF_TARGETS = List.of("0", "5.825", "8.65", "< 70", "< 450");
  private static final List<String> ROOF_UNITS = List.of("kg", "Hz", "Hz", "mm", "mm");
  private static final List<String> BEAM = List.of("area", "strong", "weak", "w", "h", "t");
  private static final List<String> BEAM_UNITS = List.of("mm²", "mm⁴", "mm⁴", "mm", "mm", "mm");

  /** The published optimum of each type of beam, and the targets that the roof set for it. */
  private static final double[][] BEAMS = {
    {176.83, 132_697, 47_355, 74.17, 37.95, 0.8},
    {176.89, 132_832, 47_377, 74.20, 37.95, 0.8},
    {191.52, 169_430, 59_299, 80.60, 40.70, 0.8},
    {176.93, 132_948, 47_388, 74.23, 37.95, 0.8}
  };

  private static final double[][] BEAM_TARGETS = {
    {176.59, 132_769, 47_364},
    {177.24, 132_769, 47_364},
    {191.39, 169_345, 59_310},
    {177.57, 132_769, 47_364}
  };

  /**
   * One quantity.
   *
   * @param target the roof's name for it, if it is linked; else the target as the paper prints it
   * @param publishedTarget NaN unless it is linked
   */
  private record Row(
      String name,
      String unit,
      double initial,
      String target,
      double publishedInitial,
      double publishedTarget,
      double publishedOptimum) {
    double target(Result result) {
      return Double.isNaN(publishedTarget) ? Double.NaN : result.value(target);
    }
  }

  private TableSix() {}

  private static List<Row> rows() {
    Subsystem roof = Roof.problem().subsystems().get(0);
    Evaluation start = Evaluation.of(roof, Map.of());
    var rows = new ArrayList<Row>();
    for (int o = 0; o < Roof.OUTPUTS.size(); o++) {
      String name = Roof.OUTPUTS.get(o);
      rows.add(
          new Row(
              "roof." + name,
              ROOF_UNITS.get(o),
              start.value(name),
              ROOF_TARGETS.get(o),
              ROOF[0][o],
              Double.NaN,
              ROOF[1][o]));
    }
    for (int type = 1; type <= BEAMS.length; type++) {
      for (int q = 0; q < BEAM.size(); q++) {
        boolean linked = q < BEAM_TARGETS[type - 1].length;
        rows.add(
            new Row(
                "beam" + type + "." + BEAM.get(q),
                BEAM_UNITS.get(q),
                Roof.INITIAL_BEAM[q],
                linked ? "roof." + BEAM.get(q) + type : "",
                Roof.INITIAL_BEAM[q],
                linked ? BEAM_TARGETS[type - 1][q] : Double.NaN,
                BEAMS[type - 1][q]));
      }
    }
    return rows;
  }

  static Table beside(Result... results) {
    Columns<Row> columns =
        Columns.of("Table 6 beside the stand-in", rows())
            .text("quantity", Row::name)
            .number("published initial", Row::publishedInitial)
            .number("initial", Row::initial)
            .number("published optimum", Row::publishedOptimum);
    for (Result result : results) {
      columns.number(result.method(), row -> result.value(row.name()));
    }
    return columns.table();
  }

  static Table of(Result result) {
    return Columns.of("Table 6, by " + result.method(), rows())
        .text("quantity", Row::name)
        .text("unit", Row::unit)
        .text("target", row -> shown(row, row.target(result)))
        .number("initial", Row::initial)
        .number("optimal", row -> result.value(row.name))
        .number("discrepancy (%)", row -> percent(row.target(result), result.value(row.name)))
        .text("published target", row -> shown(row, row.publishedTarget))
        .number("published optimal", Row::publishedOptimum)
        .number(
            "published discrepancy (%)", row -> percent(row.publishedTarget, row.publishedOptimum))
        .table();
  }

  private static String shown(Row row, double target) {
    return Double.isNaN(target) ? row.target : Figures.of(target, 7);
  }

  /** To two digits, as the paper gives it. */
  private static double percent(double target, double response) {
    double percent = 100 * Math.abs(response - target) / Math.abs(target);
    return Double.isFinite(percent) ? Double.parseDouble(Figures.of(percent, 2)) : Double.NaN;
  }
}
