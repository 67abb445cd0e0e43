package org.atc4j.internal.formula;

import java.util.List;
import java.util.stream.Stream;

/** The syntax tree of an arithmetic formula. */
public sealed interface Formula {

  /** Every use of a name, from left to right. */
  Stream<Name> names();

  /** A number, with the text that it was written as. */
  record Constant(double value, String text) implements Formula {
    @Override
    public Stream<Name> names() {
      return Stream.empty();
    }
  }

  /** A variable, parameter or response, and where it stands in the text. */
  record Name(String name, int position) implements Formula {
    @Override
    public Stream<Name> names() {
      return Stream.of(this);
    }
  }

  /** A leading minus. */
  record Negation(Formula operand) implements Formula {
    @Override
    public Stream<Name> names() {
      return operand.names();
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
  }

  /** A built-in function with its arguments. */
  record Call(BuiltIn function, List<Formula> arguments) implements Formula {
    @Override
    public Stream<Name> names() {
      return arguments.stream().flatMap(Formula::names);
    }
  }
}
