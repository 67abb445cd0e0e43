package org.atc4j.internal.formula;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The syntax tree of an arithmetic formula. */
public sealed interface Formula {

  /** What it is made of, from left to right. */
  default List<Formula> operands() {
    return List.of();
  }

  /** The same operation on other operands. */
  default Formula with(List<Formula> others) {
    return this;
  }

  /** The same with each operand changed. */
  default Formula map(UnaryOperator<Formula> change) {
    return with(operands().stream().map(change).toList());
  }

  /** Every use of a name, from left to right. */
  default Stream<Name> names() {
    return operands().stream().flatMap(Formula::names);
  }

  /** A number as a formula. */
  static Formula of(double number) {
    var size =
        new Constant(Math.abs(number), String.valueOf(Math.abs(number)).replaceFirst("\\.0$", ""));
    return number < 0 ? new Negation(size) : size;
  }

  /** A number, with the text that it was written as. */
  record Constant(double value, String text) implements Formula {}

  /** A variable, parameter or response, or an element such as t[3], and where it stands. */
  record Name(String name, int position) implements Formula {
    @Override
    public Stream<Name> names() {
      return Stream.of(this);
    }
  }

  /** A leading minus. */
  record Negation(Formula operand) implements Formula {
    @Override
    public List<Formula> operands() {
      return List.of(operand);
    }

    @Override
    public Formula with(List<Formula> others) {
      return new Negation(others.get(0));
    }
  }

  /**
   * Operands joined from the left, with one character of {@code operators} between each two. It is
   * flat so that a sum of many thousand terms does not nest as deep.
   */
  record Chain(List<Formula> operands, String operators) implements Formula {
    @Override
    public Formula with(List<Formula> others) {
      return new Chain(others, operators);
    }
  }

  /** A built-in function with its arguments. */
  record Call(BuiltIn function, List<Formula> operands) implements Formula {
    @Override
    public Formula with(List<Formula> others) {
      return new Call(function, others);
    }
  }

  /** Any other function, which only a table of data can be. */
  record Lookup(String table, List<Formula> operands, int position) implements Formula {
    @Override
    public Formula with(List<Formula> others) {
      return new Lookup(table, others, position);
    }
  }

  /** A slice of a vector as Python has it; or with a step of zero, the one element {@code from}. */
  record Slice(Formula operand, @Nullable Integer from, @Nullable Integer to, int step)
      implements Formula {
    @Override
    public List<Formula> operands() {
      return List.of(operand);
    }

    @Override
    public Formula with(List<Formula> others) {
      return new Slice(others.get(0), from, to, step);
    }

    /** What follows the operand. */
    public String brackets() {
      String range = step == 0 ? "" : ":" + (to == null ? "" : to) + (step == 1 ? "" : ":" + step);
      return "[" + (from == null ? "" : from) + range + "]";
    }
  }
}
