package org.atc4j.files;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.atc4j.internal.formula.Names;
import org.jspecify.annotations.Nullable;

/**
 * One value of a JSON or YAML document. At most one of its three forms is there. Scalars stay text
 * until they are asked for, so YAML's guesses at types never come into play.
 *
 * @param key the key under which it stands, for messages
 * @param line where that key, or else the value, begins
 */
record Node(
    String key,
    int line,
    @Nullable String scalar,
    @Nullable List<Node> items,
    @Nullable Map<String, Node> fields) {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++\\.?+\\d*+|\\.\\d++)(e[-+]?\\d++)?");
  private static final Pattern INFINITY = Pattern.compile("[-+]?(\\.?inf|infinity|∞)");

  /** What other tools call our keys. */
  private static final Map<String, String> OTHER_WORDS =
      Map.of(
          "constraints",
          "subjectTo",
          "objective",
          "minimize",
          "min",
          "lower",
          "max",
          "upper",
          "lb",
          "lower",
          "ub",
          "upper",
          "initial",
          "start",
          "x0",
          "start");

  boolean isEmpty() {
    return scalar == null && items == null && fields == null;
  }

  String text() {
    if (scalar == null) {
      throw fault(
          isEmpty()
              ? "has no value."
              : "must be one text or number. Put it in quotes if it holds : or [.");
    }
    return scalar;
  }

  double number() {
    String text = text().strip().replaceAll("[−–]", "-").toLowerCase(Locale.ROOT);
    if (INFINITY.matcher(text).matches()) {
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    if (!NUMBER.matcher(text).matches()) {
      boolean comma = text.matches("[-+\\d.e ]*+,[-+\\d.,e ]*+");
      throw fault(
          "must be a number, not \""
              + shortened(text())
              + "\"."
              + (comma ? " " + Fault.DECIMAL_COMMA : ""));
    }
    return Double.parseDouble(text);
  }

  /** Whether it is written as a list, which makes a vector even of one number. */
  boolean isList() {
    return items != null;
  }

  double[] numbers() {
    return list().stream().mapToDouble(Node::number).toArray();
  }

  int whole() {
    double number = number();
    if (number != (int) number) {
      throw fault("must be a whole number, not " + shortened(text()) + ".");
    }
    return (int) number;
  }

  boolean flag() {
    return switch (text().strip().toLowerCase(Locale.ROOT)) {
      case "true", "yes" -> true;
      case "false", "no" -> false;
      default -> throw fault("must be true or false.");
    };
  }

  /** A single text stands for a list of one. */
  List<Node> list() {
    if (fields != null) {
      throw fault("must be a list.");
    }
    return items != null ? items : isEmpty() ? List.of() : List.of(this);
  }

  List<String> texts() {
    return list().stream().map(Node::text).toList();
  }

  /** The fields, whose keys are names of the user's. */
  List<Node> entries() {
    if (fields == null && !isEmpty()) {
      throw fault("must hold keys with values.");
    }
    List<Node> entries = fields == null ? List.of() : List.copyOf(fields.values());
    for (Node entry : entries) {
      if (entry.isEmpty() && NUMBER.matcher(entry.key).matches()) {
        throw entry.fault("stands alone after a comma. " + Fault.DECIMAL_COMMA);
      }
    }
    return entries;
  }

  /** Refuses every other key. */
  Node allowing(String... keys) {
    List<String> valid = List.of(keys);
    for (Node entry : entries()) {
      if (!valid.contains(entry.key)) {
        throw new Fault(
            entry.line,
            "unknown key \"" + shortened(entry.key) + "\". " + advice(entry.key, valid));
      }
    }
    return this;
  }

  private static String advice(String key, List<String> valid) {
    if (valid.stream().anyMatch(name -> key.startsWith(name + ":"))) {
      return "Put a space after the colon.";
    }
    String meant = OTHER_WORDS.getOrDefault(key.toLowerCase(Locale.ROOT), key);
    if (valid.contains("subsystems")
        && SubsystemReader.KEYS.contains(meant)
        && !valid.contains(meant)) {
      return "\"" + meant + "\" belongs inside a subsystem.";
    }
    return Names.suggest(valid.contains(meant) ? meant : key, valid)
        + (valid.contains("lower") && SubsystemReader.KEYS.contains(meant)
            ? " Is it indented too far?"
            : "");
  }

  /** A key without a value counts as missing. */
  Optional<Node> find(String name) {
    return Optional.ofNullable(fields == null ? null : fields.get(name))
        .filter(node -> !node.isEmpty());
  }

  Node get(String name) {
    return find(name).orElseThrow(() -> fault("needs \"" + name + "\"."));
  }

  List<Node> entriesOf(String name) {
    return find(name).map(Node::entries).orElse(List.of());
  }

  List<Node> listOf(String name) {
    return find(name).map(Node::list).orElse(List.of());
  }

  /** Blames this line for what a builder refuses. */
  <T> T blame(Supplier<T> declaration) {
    try {
      return declaration.get();
    } catch (IllegalArgumentException e) {
      throw new Fault(line, String.valueOf(e.getMessage()));
    }
  }

  Fault fault(String complaint) {
    return new Fault(
        line, (key.isEmpty() ? "the file" : "\"" + shortened(key) + "\"") + " " + complaint);
  }

  Node under(String otherKey, int otherLine) {
    return new Node(otherKey, otherLine, scalar, items, fields);
  }

  private static String shortened(String text) {
    return text.length() > 60 ? text.substring(0, 60) + "..." : text;
  }
}
