package org.atc4j.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/** Text for a terminal. */
final class Console {
  private Console() {}

  /** Names from a file must not act as a terminal's escape codes. */
  static String safe(String text) {
    return text.replaceAll("[\\p{Cc}&&[^\n]]", " ");
  }

  static String table(Table table) {
    var rows = new ArrayList<>(List.of(table.columnNames()));
    IntStream.range(0, table.rowCount())
        .forEach(
            row ->
                rows.add(table.columns().stream().map(column -> column.getString(row)).toList()));
    return aligned(rows, "  ", "  ", "");
  }

  /** The first row is the heading. */
  static String markdown(List<List<String>> rows) {
    var ruled = new ArrayList<>(rows);
    ruled.add(1, rows.get(0).stream().map(cell -> "---").toList());
    return aligned(ruled, "| ", " | ", " |");
  }

  private static String aligned(
      List<List<String>> rows, String before, String between, String after) {
    int[] widths =
        IntStream.range(0, rows.get(0).size())
            .map(c -> rows.stream().mapToInt(row -> row.get(c).length()).max().orElse(0))
            .toArray();
    var text = new StringBuilder();
    for (List<String> row : rows) {
      var cells =
          IntStream.range(0, widths.length)
              .mapToObj(
                  c ->
                      row.get(c)
                          + " ".repeat(Math.max(0, Math.min(60, widths[c]) - row.get(c).length())))
              .toList();
      text.append((before + String.join(between, cells) + after).stripTrailing()).append('\n');
    }
    return safe(text.toString());
  }
}
