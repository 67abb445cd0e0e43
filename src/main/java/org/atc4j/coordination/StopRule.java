package org.atc4j.coordination;

import org.atc4j.internal.formula.Figures;

/** When a solve ends, short of a limit or a failure. */
public final class StopRule {
  private static final StopRule CONVERGENCE = new StopRule(0);

  /** Zero for the default rule. */
  final double threshold;

  private StopRule(double threshold) {
    this.threshold = threshold;
  }

  /** The default: links agree, subsystems are feasible and the whole is stationary. */
  public static StopRule convergence() {
    return CONVERGENCE;
  }

  /**
   * The paper's Eq. 16: no inconsistency changes by as much as the threshold, in its own units,
   * from one round to the next. It can fire far from the optimum, so it ends as {@link
   * Status#STOP_RULE_MET}. A problem without links is solved to convergence.
   */
  public static StopRule inconsistencyChange(double threshold) {
    return new StopRule(Settings.positive("the threshold", threshold));
  }

  @Override
  public String toString() {
    return threshold == 0
        ? "convergence()"
        : "inconsistencyChange(" + Figures.of(threshold, 6) + ")";
  }
}
