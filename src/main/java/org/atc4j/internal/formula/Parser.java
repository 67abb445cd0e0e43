package org.atc4j.internal.formula;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.atc4j.internal.formula.Constraint.Relation;
import org.jspecify.annotations.Nullable;

/** Reads formulas and constraints by recursive descent. {@link Scope} says what they may use. */
public final class Parser {

  private static final int MAX_DEPTH = 100;
  private static final Pattern NUMBER =
      Pattern.compile("(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?\\d++)?");

  private static final Pattern INDEX = Pattern.compile("-? *+\\d{1,9}+");

  /** Each text is parsed once, and its tree is kept for as long as a subsystem keeps the text. */
  private static final Map<String, Formula> FORMULAS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private static final Map<String, List<Constraint>> CONSTRAINTS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final String original;
  private final String text;
  private int position;
  private int depth;

  private Parser(String original) {
    this.original = original;
    // Word processors write these. Each stands for one character, so positions are kept.
    // The text is copied, or a tree that is one name would keep its own key alive.
    this.text =
        original.chars().allMatch(c -> c >= ' ' && c <= '~')
            ? String.valueOf(original.toCharArray())
            : original.replaceAll("[−–]", "-").replaceAll("[×·⋅]", "*").replaceAll("[\\h\\v]", " ");
  }

  /** Parses a formula, or throws {@link FormulaException}. */
  public static Formula formula(String text) {
    return FORMULAS.computeIfAbsent(text, Parser::parseFormula);
  }

  private static Formula parseFormula(String text) {
    var parser = new Parser(text);
    Formula formula = parser.sum();
    parser.end("Only a constraint can compare.");
    return formula;
  }

  /** Parses two formulas and the relation between them, or throws {@link FormulaException}. */
  public static Constraint constraint(String text) {
    return constraints(text).get(0);
  }

  /** The same for a constraint that may have two sides, which are two constraints. */
  public static List<Constraint> constraints(String text) {
    return CONSTRAINTS.computeIfAbsent(text, Parser::parseConstraints);
  }

  private static List<Constraint> parseConstraints(String text) {
    var parser = new Parser(text);
    var first = new Constraint(parser.sum(), parser.relation(), parser.sum());
    if (parser.atEnd() || "<>=≤≥".indexOf(parser.peek()) < 0) {
      parser.end("");
      return List.of(first);
    }
    String advice =
        "A range is written low <= x <= high. Write any other comparison as a constraint of its"
            + " own.";
    int place = parser.position;
    if (parser.relation() != first.relation() || first.relation() == Relation.EQUAL) {
      throw new FormulaException("a second comparison", text, place, advice);
    }
    var second = new Constraint(first.right(), first.relation(), parser.sum());
    parser.end(advice);
    return List.of(first, second);
  }

  private Relation relation() {
    if (take("<=") || take("≤")) {
      return Relation.AT_MOST;
    }
    if (take(">=") || take("≥")) {
      return Relation.AT_LEAST;
    }
    if (take("==") || take("=")) {
      return Relation.EQUAL;
    }
    if (atEnd()) {
      throw fault("no comparison", "A constraint needs <=, >= or ==.");
    }
    throw unexpected("<>!".indexOf(peek()) >= 0 ? "A constraint compares with <=, >= or ==." : "");
  }

  private void end(String adviceOnComparison) {
    if (!atEnd()) {
      throw unexpected("<>=≤≥".indexOf(peek()) >= 0 ? adviceOnComparison : "");
    }
  }

  private Formula sum() {
    return chain("+-", () -> chain("*/", this::signed));
  }

  private Formula chain(String allowed, Supplier<Formula> operand) {
    var operands = new ArrayList<>(List.of(operand.get()));
    var operators = new StringBuilder();
    while (!atEnd() && allowed.indexOf(peek()) >= 0) {
      operators.append(text.charAt(position++));
      operands.add(operand.get());
    }
    return operators.isEmpty()
        ? operands.get(0)
        : new Formula.Chain(operands, operators.toString());
  }

  /** Every path of recursion passes through here, so this is where depth is limited. */
  private Formula signed() {
    if (++depth > MAX_DEPTH) {
      throw fault("nesting deeper than " + MAX_DEPTH, "Split it into responses.");
    }
    Formula result = take("-") ? new Formula.Negation(signed()) : take("+") ? signed() : power();
    depth--;
    return result;
  }

  private Formula power() {
    Formula base = atom();
    for (int slices = 0; take("["); slices++) {
      if (slices > MAX_DEPTH) {
        throw fault("nesting deeper than " + MAX_DEPTH, "Split it into responses.");
      }
      base = slice(base);
    }
    return take("^") || take("**") ? new Formula.Chain(List.of(base, signed()), "^") : base;
  }

  private Formula slice(Formula vector) {
    Integer from = index();
    boolean range = take(":");
    Integer to = range ? index() : null;
    Integer step = range && take(":") ? index() : null;
    if ((!range && from == null) || (step != null && step == 0) || !take("]")) {
      throw fault("a faulty index", "Write whole numbers, as in t[3], t[-1] or t[1:].");
    }
    return !range && from != null && from >= 0 && vector instanceof Formula.Name name
        ? new Formula.Name(Elements.name(name.name(), from), name.position())
        : new Formula.Slice(vector, from, to, !range ? 0 : step == null ? 1 : step);
  }

  private @Nullable Integer index() {
    boolean more = !atEnd();
    Matcher index = INDEX.matcher(text).region(position, text.length());
    if (!more || !index.lookingAt()) {
      return null;
    }
    position = index.end();
    return Integer.valueOf(index.group().replace(" ", ""));
  }

  private Formula atom() {
    if (take("(")) {
      Formula inner = sum();
      close();
      return inner;
    }
    if (atEnd()) {
      throw fault("unexpected end", "A number, a name or a bracket must follow.");
    }
    Matcher number = NUMBER.matcher(text).region(position, text.length());
    if (number.lookingAt()) {
      double value = Double.parseDouble(number.group());
      if (Double.isInfinite(value)) {
        throw fault("too large a number", "");
      }
      position = number.end();
      return new Formula.Constant(value, number.group());
    }
    if (!Names.starts(peek())) {
      throw unexpected("A number, a name or a bracket must stand here.");
    }
    int start = position;
    while (position < text.length() && (Names.continues(peek()) || isDotBeforeName())) {
      position += Character.charCount(peek());
    }
    String name = text.substring(start, position);
    if (take("(")) {
      return call(name, start);
    }
    return name.equals("pi") ? new Formula.Constant(Math.PI, name) : new Formula.Name(name, start);
  }

  private boolean isDotBeforeName() {
    return peek() == '.'
        && position + 1 < text.length()
        && Names.starts(text.codePointAt(position + 1));
  }

  private Formula call(String name, int start) {
    var arguments = new ArrayList<>(List.of(sum()));
    while (take(",")) {
      arguments.add(sum());
    }
    close();
    BuiltIn function = BuiltIn.named(name).orElse(null);
    if (function == null) {
      return new Formula.Lookup(name, arguments, start);
    }
    int wanted = function.operator().isEmpty() ? 1 : 2;
    if (arguments.size() != wanted && function != BuiltIn.MIN && function != BuiltIn.MAX) {
      throw new FormulaException(
          name + " takes " + (wanted == 1 ? "one argument" : "two arguments"), original, start, "");
    }
    return new Formula.Call(function, arguments);
  }

  private void close() {
    if (!take(")")) {
      throw atEnd() ? fault("missing \")\"", "") : unexpected("");
    }
  }

  private FormulaException unexpected(String advice) {
    int found = peek();
    String fault = "unexpected \"" + Character.toString(found) + "\"";
    if (found == ',' && position > 0 && Character.isDigit(text.charAt(position - 1))) {
      return fault(fault, "Write a decimal point, not a comma, and no thousands separator.");
    }
    boolean operand = found == '(' || Names.continues(found);
    return fault(fault, advice.isEmpty() && operand ? "Is an operator such as * missing?" : advice);
  }

  private FormulaException fault(String fault, String advice) {
    return new FormulaException(fault, original, position, advice);
  }

  private boolean take(String symbol) {
    boolean found = !atEnd() && text.startsWith(symbol, position);
    position += found ? symbol.length() : 0;
    return found;
  }

  private boolean atEnd() {
    while (position < text.length() && text.charAt(position) == ' ') {
      position++;
    }
    return position == text.length();
  }

  private int peek() {
    return text.codePointAt(position);
  }
}
