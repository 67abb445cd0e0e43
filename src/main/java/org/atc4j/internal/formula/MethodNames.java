package org.atc4j.internal.formula;

/** Reads a coordinator's name, which is a method's with its changed settings in brackets. */
public final class MethodNames {
  /** How {@code coldStarts()} shows among the settings. */
  public static final String COLD = "cold starts";

  private MethodNames() {}

  /** Without any settings. */
  public static String base(String name) {
    return name.replaceFirst(" \\(.*\\)$", "");
  }

  /** Without cold starts. */
  public static String warm(String name) {
    return name.replace(" (" + COLD + ")", "").replace(COLD + ", ", "").replace(", " + COLD, "");
  }
}
