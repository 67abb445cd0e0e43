package org.atc4j.model;

/**
 * A design variable of one subsystem.
 *
 * @param name its name in formulas
 * @param lower its lower bound, which may be infinite
 * @param upper its upper bound, which may be infinite; equal bounds fix the variable
 * @param start where the search begins
 */
public record Variable(String name, double lower, double upper, double start) {

  /** Checks that the start is finite and lies within the bounds. */
  public Variable {
    if (!(lower <= upper)) {
      throw new IllegalArgumentException(
          "variable \""
              + name
              + "\" has lower bound "
              + lower
              + " and upper bound "
              + upper
              + ". The lower bound must not exceed the upper.");
    }
    if (!Double.isFinite(start) || start < lower || start > upper) {
      throw new IllegalArgumentException(
          "variable \""
              + name
              + "\" starts at "
              + start
              + ". The start must be a finite number"
              + " within its bounds, "
              + lower
              + " to "
              + upper
              + ".");
    }
  }
}
