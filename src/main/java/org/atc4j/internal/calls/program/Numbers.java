package org.atc4j.internal.calls.program;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Turns what a program gave into as many finite numbers as were declared, or says why not. */
final class Numbers {
  /** How many characters of a faulty value a message quotes. */
  private static final int QUOTED = 40;

  private Numbers() {}

  /** One number and a list of one stand for each other. {@code what} names the value. */
  static double[] vector(String what, Object given, int size) throws IOException {
    List<?> items = given instanceof List<?> list ? list : List.of(given);
    requireSize(what, items.size(), size, "number");
    double[] numbers = new double[size];
    for (int i = 0; i < size; i++) {
      numbers[i] = number(size == 1 ? what : "element " + i + " of " + what, items.get(i));
    }
    return numbers;
  }

  /** A list of rows. A matrix with one row or one column may be a plain list. */
  static double[][] matrix(String what, Object given, int rows, int columns) throws IOException {
    List<?> items = given instanceof List<?> list ? list : List.of(given);
    if (rows == 1 && items.stream().noneMatch(List.class::isInstance)) {
      items = List.of(items);
    }
    requireSize(what, items.size(), rows, "row");
    double[][] numbers = new double[rows][];
    for (int i = 0; i < rows; i++) {
      numbers[i] = vector(rows == 1 ? what : "row " + i + " of " + what, items.get(i), columns);
    }
    return numbers;
  }

  static void requireSize(String what, int given, int size, String unit) throws IOException {
    if (given != size) {
      throw new IOException(
          "It gave %s %s for %s, which has %s."
              .formatted(given, given == 1 ? unit : unit + "s", what, size));
    }
  }

  private static double number(String what, Object given) throws IOException {
    double value = Double.NaN;
    if (given instanceof Double number) {
      value = number;
    } else if (given instanceof String text) {
      value = parse(text);
    }
    if (!Double.isFinite(value)) {
      throw new IOException(
          "It gave " + described(given) + " for " + what + ", which is no finite number.");
    }
    return value;
  }

  /** Fortran writes 1.5D+02, and drops the letter from an exponent of three digits. */
  private static double parse(String text) {
    try {
      return Double.parseDouble(
          text.strip()
              .replaceFirst("(?<=[\\d.])[dD](?=[-+\\d])", "E")
              .replaceFirst("(?<=\\d)(?=[-+]\\d{3}$)", "E"));
    } catch (NumberFormatException noNumber) {
      return Double.NaN;
    }
  }

  private static String described(Object given) {
    if (given instanceof List || given instanceof Map) {
      return given instanceof List ? "a list" : "an object";
    }
    String text = given.toString();
    return given instanceof Json.Other
        ? text.toLowerCase(Locale.ROOT).replace('_', ' ')
        : "\"" + text.substring(0, Math.min(QUOTED, text.length())) + "\"";
  }
}
