package org.atc4j.internal.formula;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** The syntax tree of an arithmetic formula. */
public sealed interface Formula {

  /** Every use of a name, from left to right. */
  Stream<Name> names();

  /** Turns the tree into a function of an array, in which {@code slots} finds each name. */
  ToDoubleFunction<double[]> compile(ToIntFunction<String> slots);

  /** A number, with the text that it was written as. */
  record Constant(double value, String text) implements Formula {
    @Override
    public Stream<Name> names() {
      return Stream.empty();
    }

    @Override
    public ToDoubleFunction<double[]> compile(ToIntFunction<String> slots) {
      return values -> value;
    }
  }

  /** A variable, parameter or response, and where it stands in the text. */
  record Name(String name, int position) implements Formula {
    @Override
    public Stream<Name> names() {
      return Stream.of(this);
    }

    @Override
    public ToDoubleFunction<double[]> compile(ToIntFunction<String> slots) {
      int slot = slots.applyAsInt(name);
      return values -> values[slot];
    }
  }

  /** A leading minus. */
  record Negation(Formula operand) implements Formula {
    @Override
    public Stream<Name> names() {
      return operand.names();
    }

    @Override
    public ToDoubleFunction<double[]> compile(ToIntFunction<String> slots) {
      var inner = operand.compile(slots);
      return values -> -inner.applyAsDouble(values);
    }
  }

  /**
   * Operands joined from the left, with one character of {@code operators} between each two. It is
   * flat so that a sum of many thousand terms does not nest as deep.
   */
  record Chain(List<Formula> operands, String operators) implements Formula {
    @Override
    public Stream<Name> names() {
      return operands.stream().flatMap(Formula::names);
    }

    @Override
    public ToDoubleFunction<double[]> compile(ToIntFunction<String> slots) {
      var parts = operands.stream().map(operand -> operand.compile(slots)).toList();
      return values -> {
        double result = parts.get(0).applyAsDouble(values);
        for (int i = 1; i < parts.size(); i++) {
          double next = parts.get(i).applyAsDouble(values);
          result =
              switch (operators.charAt(i - 1)) {
                case '+' -> result + next;
                case '-' -> result - next;
                case '*' -> result * next;
                case '/' -> result / next;
                default -> StrictMath.pow(result, next);
              };
        }
        return result;
      };
    }
  }

  /** A built-in function with its arguments. */
  record Call(BuiltIn function, List<Formula> arguments) implements Formula {
    @Override
    public Stream<Name> names() {
      return arguments.stream().flatMap(Formula::names);
    }

    @Override
    public ToDoubleFunction<double[]> compile(ToIntFunction<String> slots) {
      var parts = arguments.stream().map(argument -> argument.compile(slots)).toList();
      return values -> {
        double result = function.apply(parts.get(0).applyAsDouble(values));
        for (int i = 1; i < parts.size(); i++) {
          double next = parts.get(i).applyAsDouble(values);
          result = function == BuiltIn.MIN ? Math.min(result, next) : Math.max(result, next);
        }
        return result;
      };
    }
  }
}
