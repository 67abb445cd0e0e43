package org.atc4j.files;

/** A mistake on one line of a problem file. */
final class Fault extends RuntimeException {
  private static final long serialVersionUID = 1;

  static final String DECIMAL_COMMA =
      "Write a decimal point, not a comma, and no thousands separator.";

  final int line;

  Fault(int line, String cause) {
    super(cause, null, false, false);
    this.line = line;
  }
}
