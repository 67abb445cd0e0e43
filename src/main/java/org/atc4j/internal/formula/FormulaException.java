package org.atc4j.internal.formula;

/** A mistake at one place in a formula. */
public final class FormulaException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;
  private static final int CONTEXT = 60;

  private final String excerpt;
  private final int column;

  /** The {@code advice} is a sentence, or empty. */
  public FormulaException(String fault, String text, int position, String advice) {
    super(
        fault
            + " in \""
            + excerpt(text, position)
            + "\"."
            + (advice.isEmpty() ? "" : " " + advice));
    this.excerpt = excerpt(text, position);
    this.column = position > CONTEXT ? CONTEXT + 3 : position;
  }

  /** The message, then the formula on a line of its own with a caret under the place. */
  public String withCaret() {
    return getMessage() + "\n    " + excerpt + "\n    " + " ".repeat(column) + "^";
  }

  private static String excerpt(String text, int position) {
    int from = Math.max(0, position - CONTEXT);
    int to = Math.min(text.length(), position + CONTEXT);
    return (from > 0 ? "..." : "")
        + text.substring(from, to).replaceAll("\\p{Cntrl}", " ")
        + (to < text.length() ? "..." : "");
  }
}
