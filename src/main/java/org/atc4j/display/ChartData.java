package org.atc4j.display;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.atc4j.internal.formula.Names;
import tech.tablesaw.api.Table;

/** Takes the numbers for a chart out of a table. */
final class ChartData {
  private ChartData() {}

  /** A chart needs at least one point, even if it is a gap. */
  static double[] column(Table table, String name) {
    if (!table.containsColumn(name)) {
      throw new IllegalArgumentException(
          "The table has no column \"" + name + "\". " + Names.suggest(name, table.columnNames()));
    }
    double[] values =
        Arrays.stream(table.numberColumn(name).asDoubleArray())
            .map(value -> Double.isFinite(value) ? value : Double.NaN)
            .toArray();
    return values.length == 0 ? new double[] {Double.NaN} : values;
  }

  /** A column of several tables, with a gap between each two, to be drawn as one series. */
  static double[] joined(List<Table> tables, String name) {
    double[] values =
        tables.stream()
            .flatMapToDouble(
                table ->
                    DoubleStream.concat(
                        DoubleStream.of(Double.NaN), Arrays.stream(column(table, name))))
            .skip(1)
            .toArray();
    return values.length == 0 ? new double[] {Double.NaN} : values;
  }

  static double[] unboxed(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** In the order in which the keys first appear. */
  static Map<String, Table> split(Table table, String key) {
    var rows = new LinkedHashMap<String, List<Integer>>();
    for (int r = 0; r < table.rowCount(); r++) {
      rows.computeIfAbsent(table.getString(r, key), name -> new ArrayList<>()).add(r);
    }
    var parts = new LinkedHashMap<String, Table>();
    rows.forEach(
        (name, own) ->
            parts.put(name, table.rows(own.stream().mapToInt(Integer::intValue).toArray())));
    return parts;
  }
}
