package org.atc4j.internal.solver;

/**
 * When a local solve is to stop.
 *
 * @param tolerance the scaled distance from the optimum at which it is finished
 * @param reduction it stops early once the next step is only this share of the way that it came
 * @param maxSteps it stops early after this many steps
 */
public record Effort(double tolerance, double reduction, int maxSteps) {

  /** All the way to the tolerance. */
  public static Effort full(double tolerance, int variables) {
    return new Effort(tolerance, 0, 300 + 20 * variables);
  }
}
