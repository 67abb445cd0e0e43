package org.atc4j.internal.rounds;

/**
 * The settings that the round loop heeds.
 *
 * @param threshold that of the paper's stop rule; zero to solve to convergence
 * @param patience for how many rounds without progress it is worth waiting
 * @param exactFormulas whether formulas are differentiated exactly, or differenced
 * @param scaled whether a published method works in scaled units
 * @param cold whether each solve of a subsystem begins without derivatives
 */
public record Rules(
    double tolerance,
    double threshold,
    int patience,
    boolean exactFormulas,
    boolean scaled,
    boolean cold) {
  /** What to try when a published method fails, other than what is in use. */
  public String advice() {
    return "Try " + (scaled ? "" : "scaled(), ") + "another firstWeight, or Coordinators.auto().";
  }
}
