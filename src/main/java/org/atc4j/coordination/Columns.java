package org.atc4j.coordination;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import org.atc4j.internal.formula.Figures;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;
import tech.tablesaw.columns.numbers.NumberColumnFormatter;

/** Builds a table from a list of rows, one column at a time. */
record Columns<R>(Table table, List<R> rows) {

  static <R> Columns<R> of(String name, List<R> rows) {
    return new Columns<>(Table.create(name), rows);
  }

  Columns<R> text(String name, Function<R, String> cell) {
    return add(StringColumn.create(name, rows.stream().map(cell).toList()));
  }

  Columns<R> flag(String name, Predicate<R> cell) {
    return add(BooleanColumn.create(name, rows.stream().map(cell::test).toList()));
  }

  Columns<R> index(String name, ToIntFunction<R> cell) {
    return add(IntColumn.create(name, rows.stream().mapToInt(cell).toArray()));
  }

  Columns<R> count(String name, ToLongFunction<R> cell) {
    return add(LongColumn.create(name, rows.stream().mapToLong(cell).toArray()));
  }

  Columns<R> number(String name, ToDoubleFunction<R> cell) {
    DoubleColumn column = DoubleColumn.create(name, rows.stream().mapToDouble(cell).toArray());
    // Tablesaw would print 1.2e-12 with all its zeros.
    column.setPrintFormatter(
        new NumberColumnFormatter() {
          @Override
          public String format(double value) {
            return Double.isNaN(value) ? "" : Figures.of(value, 7);
          }
        });
    return add(column);
  }

  private Columns<R> add(Column<?> column) {
    table.addColumns(column);
    return this;
  }
}
