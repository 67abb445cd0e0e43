package org.atc4j.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Shows the rows of a vector's elements as one row, for a report. */
public final class Folding {
  private static final Pattern INDEX = Pattern.compile("\\[(\\d{1,9})]");

  /** The most numbers that a cell lists, and their digits. More are shown by their range. */
  private static final int LISTED = 12;

  private static final int DIGITS = 5;

  private Folding() {}

  /** A result's table, in which the given column names the rows. Without vectors, it is itself. */
  public static Table of(Table table, String label) {
    var runs = new ArrayList<List<Integer>>();
    for (int row = 0; row < table.rowCount(); row++) {
      if (row == 0 || !continues(table, label, row)) {
        runs.add(new ArrayList<>());
      }
      runs.get(runs.size() - 1).add(row);
    }
    if (runs.size() == table.rowCount()) {
      return table;
    }
    Columns<List<Integer>> folded = Columns.of(table.name(), runs);
    for (Column<?> column : table.columns()) {
      folded.text(
          column.name(),
          run -> column.name().equals(label) ? sliced(column, run) : cell(column, run));
    }
    return folded.table();
  }

  /** Whether a row is the one before with some indices raised by one. */
  private static boolean continues(Table table, String label, int row) {
    String before = table.getString(row - 1, label);
    String text = table.getString(row, label);
    if (text.equals(before)
        || !text.contains("[")
        || !INDEX.matcher(text).replaceAll("[]").equals(INDEX.matcher(before).replaceAll("[]"))
        || (table.containsColumn("subsystem")
            && !table.getString(row, "subsystem").equals(table.getString(row - 1, "subsystem")))) {
      return false;
    }
    int[] old = indices(before);
    int[] now = indices(text);
    return IntStream.range(0, now.length).allMatch(i -> now[i] == old[i] || now[i] == old[i] + 1);
  }

  private static int[] indices(String text) {
    return INDEX
        .matcher(text)
        .results()
        .mapToInt(index -> Integer.parseInt(index.group(1)))
        .toArray();
  }

  private static String sliced(Column<?> column, List<Integer> run) {
    var last = Arrays.stream(indices(column.getString(run.get(run.size() - 1)))).iterator();
    return INDEX
        .matcher(column.getString(run.get(0)))
        .replaceAll(
            index -> {
              int end = last.nextInt();
              return index.group(1).equals("" + end) ? "$0" : "[$1:" + (end + 1) + "]";
            });
  }

  private static String cell(Column<?> column, List<Integer> run) {
    if (column instanceof NumericColumn<?> numbers && run.size() > 1) {
      var range = run.stream().mapToDouble(numbers::getDouble).summaryStatistics();
      return run.size() > LISTED
          ? Figures.of(range.getMin(), DIGITS) + " to " + Figures.of(range.getMax(), DIGITS)
          : run.stream()
              .map(row -> Figures.of(numbers.getDouble(row), DIGITS))
              .collect(Collectors.joining(", "));
    }
    List<String> texts = run.stream().map(column::getString).toList();
    return texts.stream()
        .distinct()
        .filter(text -> !text.isEmpty())
        .map(
            text ->
                texts.stream().allMatch(text::equals)
                    ? text
                    : Collections.frequency(texts, text) + " " + text)
        .collect(Collectors.joining(", "));
  }
}
