package org.atc4j.internal.solver;

/**
 * When a local solve is to stop.
 *
 * @param tolerance the scaled distance from the optimum at which it is finished
 * @param reduction it stops early once the next step is only this share of the way that it came
 * @param maxSteps it stops early after this many steps
 * @param leash it stops early once it has come this far, in scaled variables
 */
public record Effort(double tolerance, double reduction, int maxSteps, double leash) {

  /** All the way to the tolerance. */
  public static Effort full(double tolerance, int variables) {
    return new Effort(tolerance, 0, 300 + 20 * variables, Double.POSITIVE_INFINITY);
  }

  /** As far as one of several tries deserves. */
  static Effort search(double tolerance) {
    return new Effort(tolerance, 0, 100, Double.POSITIVE_INFINITY);
  }

  /** No step, but only the plan of one. */
  public static Effort none(double tolerance) {
    return new Effort(tolerance, 0, 0, Double.POSITIVE_INFINITY);
  }
}
