package org.atc4j.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.atc4j.internal.linear.Vectors;
import org.jspecify.annotations.Nullable;

/** Rewrites a formula of vectors as one formula of scalars for each element. */
public final class Expansion {
  /** The most numbers and names that one formula may grow to, over all its elements. */
  private static final long MOST_TERMS = 2_000_000;

  /** The characters of a formula that a message quotes. */
  private static final int SHOWN = 40;

  private static final Set<BuiltIn> REDUCTIONS =
      Set.of(BuiltIn.SUM, BuiltIn.MEAN, BuiltIn.CUMSUM, BuiltIn.MIN, BuiltIn.MAX);

  private final String text;
  private final Map<String, Integer> sizes;

  /**
   * What a formula comes to.
   *
   * @param size as {@link Elements} has it
   * @param terms the most numbers and names in one element
   */
  private record Value(int size, long terms, IntFunction<Formula> element) {
    Formula at(int index) {
      return element.apply(size == Elements.SCALAR ? 0 : index);
    }

    List<Formula> first(int count) {
      return IntStream.range(0, count).mapToObj(this::at).toList();
    }
  }

  /** For one text, in which {@code sizes} has every name that may be used. */
  public Expansion(String text, Map<String, Integer> sizes) {
    this.text = text;
    this.sizes = sizes;
  }

  /** The size of the formula. Like all here, it throws {@link FormulaException} for a mistake. */
  public int size() {
    return value(Parser.formula(text)).size;
  }

  /** The formula's elements. One that needs no rewriting keeps its text. */
  public List<String> formulas() {
    Formula written = Parser.formula(text);
    Value value = value(written);
    return value.first(Math.abs(value.size)).stream()
        .map(each -> each.equals(written) ? text : Printer.text(each))
        .toList();
  }

  /** The same for a constraint, side by side. */
  public List<String> constraints() {
    List<Constraint> written = Parser.constraints(text);
    var all = new ArrayList<String>();
    for (Constraint side : written) {
      Value both = value(new Formula.Chain(List.of(side.left(), side.right()), "-"));
      for (Formula pair : both.first(Math.abs(both.size))) {
        var each = new Constraint(pair.operands().get(0), side.relation(), pair.operands().get(1));
        all.add(written.equals(List.of(each)) ? text : each.text());
      }
    }
    return all;
  }

  private Value value(Formula formula) {
    Value value =
        formula instanceof Formula.Name name
            ? named(name)
            : operation(formula, formula.operands().stream().map(this::value).toList());
    if (value.terms * Math.abs(value.size) > MOST_TERMS) {
      throw fault(
          "more than " + MOST_TERMS + " terms over all elements",
          formula,
          "Give each sum a response of its own.");
    }
    return value;
  }

  private Value named(Formula.Name name) {
    String whole = Elements.whole(name.name());
    Integer size = sizes.get(whole);
    if (size == null) {
      throw fault("unknown name \"" + whole + "\"", name, Names.suggest(whole, sizes.keySet()));
    }
    var all =
        new Value(
            size,
            1,
            i ->
                size == Elements.SCALAR
                    ? name
                    : new Formula.Name(Elements.name(whole, i), name.position()));
    if (whole.equals(name.name())) {
      return all;
    }
    int index =
        Integer.parseInt(name.name().substring(whole.length() + 1, name.name().length() - 1));
    return sliced(new Formula.Slice(new Formula.Name(whole, name.position()), index, null, 0), all);
  }

  private Value operation(Formula formula, List<Value> operands) {
    if (formula instanceof Formula.Slice slice) {
      return sliced(slice, operands.get(0));
    } else if (formula instanceof Formula.Call call
        && operands.size() == 1
        && REDUCTIONS.contains(call.function())) {
      return reduced(call, operands.get(0));
    }
    int widest = Vectors.argMax(operands.size(), i -> operands.get(i).size);
    int size = widest < 0 ? Elements.SCALAR : operands.get(widest).size;
    for (int i = 0; i < operands.size(); i++) {
      if (operands.get(i).size != Elements.SCALAR && operands.get(i).size != size) {
        Formula odd = formula.operands().get(i);
        throw fault(
            "sizes " + operands.get(i).size + " and " + size + " meet",
            odd,
            "%s has %d elements, and %s has %d."
                .formatted(
                    quoted(odd),
                    operands.get(i).size,
                    quoted(formula.operands().get(widest)),
                    size));
      }
    }
    long terms = Math.max(1, operands.stream().mapToLong(Value::terms).sum());
    return new Value(
        size, terms, i -> formula.with(operands.stream().map(operand -> operand.at(i)).toList()));
  }

  private Value reduced(Formula.Call call, Value vector) {
    BuiltIn function = call.function();
    boolean extreme = function == BuiltIn.MIN || function == BuiltIn.MAX;
    if (vector.size == Elements.SCALAR) {
      throw fault(
          function.symbol() + " takes a vector" + (extreme ? ", or two or more arguments" : ""),
          call,
          quoted(call.operands().get(0)) + " is a scalar.");
    }
    long terms = vector.size * vector.terms;
    IntFunction<Formula> upTo =
        count ->
            count == 1
                ? vector.at(0)
                : extreme
                    ? call.with(vector.first(count))
                    : new Formula.Chain(vector.first(count), "+".repeat(count - 1));
    if (function == BuiltIn.CUMSUM) {
      return new Value(vector.size, terms / 2 + 1, i -> upTo.apply(i + 1));
    }
    return new Value(
        Elements.SCALAR,
        terms,
        i ->
            function == BuiltIn.MEAN
                ? new Formula.Chain(List.of(upTo.apply(vector.size), Formula.of(vector.size)), "/")
                : upTo.apply(vector.size));
  }

  private Value sliced(Formula.Slice slice, Value vector) {
    int size = vector.size;
    int step = slice.step();
    int low = step < 0 ? -1 : 0;
    int high = step < 0 ? size - 1 : size;
    int from = place(slice.from(), size, step < 0 ? high : low);
    int first = step == 0 ? from : Math.max(low, Math.min(high, from));
    int end = Math.max(low, Math.min(high, place(slice.to(), size, step < 0 ? low : high)));
    int count = step == 0 ? 1 : (int) Math.ceil((double) (end - first) / step);
    if (count <= 0 || first < 0 || first >= size) {
      throw fault(
          "no element " + slice.brackets(),
          slice,
          quoted(slice.operand())
              + " is "
              + Elements.describe(size)
              + (size > 0 ? ", and indices start at 0." : "."));
    }
    return new Value(
        step == 0 ? Elements.SCALAR : count, vector.terms, i -> vector.at(first + step * i));
  }

  private static int place(@Nullable Integer index, int size, int otherwise) {
    return index == null ? otherwise : index < 0 ? index + size : index;
  }

  private static String quoted(Formula formula) {
    String printed = Printer.text(formula);
    return "\"" + (printed.length() > SHOWN ? printed.substring(0, SHOWN) + "..." : printed) + "\"";
  }

  private FormulaException fault(String fault, Formula where, String advice) {
    return new FormulaException(
        fault, text, where.names().mapToInt(Formula.Name::position).findFirst().orElse(0), advice);
  }
}
