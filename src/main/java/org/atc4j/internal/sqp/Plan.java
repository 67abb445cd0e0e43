package org.atc4j.internal.sqp;

import org.atc4j.internal.linear.Vectors;

/**
 * A step that is proposed, with the model and the merit function that judge it.
 *
 * @param predicted by how much the model expects the merit function to fall
 */
public record Plan(QuadraticModel model, Merit merit, Step step, double radius, double predicted) {
  /** The scaled violation that no step may grow beyond. Out there the merit may have no floor. */
  private static final double MOST_VIOLATION = 2;

  /** The share of a violation whose removal is no progress. */
  private static final double NEGLIGIBLE = 1e-5;

  /** The share of its terms that a forward difference may be off by: a few times its step. */
  private static final double TRUNCATION = 3e-5;

  /** The problem to first order where the step begins. */
  public LinearModel linear() {
    return merit.linear();
  }

  /** Whether the trust region leaves the step alone. */
  boolean isInterior() {
    return step.length() < radius;
  }

  /** The actual decrease over the predicted one. Where both are lost in noise, it is near 1. */
  double ratio(Iterate at) {
    boolean strays =
        linear().infeasibility(at) > MOST_VIOLATION
            && merit.violation(at) > merit.violation(linear().here);
    return Math.min(strays ? 0 : Double.POSITIVE_INFINITY, ratio(merit.decrease(at)));
  }

  private double ratio(double decrease) {
    double noise = merit.noise(step.multipliers()) + Double.MIN_NORMAL;
    return (decrease + noise) / (Math.max(0, predicted) + noise);
  }

  /**
   * The ratio that an iterate would show with its rows brought back to the plan, at the price of
   * their multipliers. It tells how well the curvature was known.
   */
  public double lagrangianRatio(Iterate at) {
    LinearModel linear = linear();
    double[] planned = Vectors.plus(linear.residuals(linear.here), 1, linear.times(step.move()));
    double[] missed = Vectors.plus(linear.residuals(at), -1, planned);
    double decrease =
        merit.costDecrease(at)
            + merit.weight() * (merit.violation(linear.here) - merit.violation(planned));
    for (int r = 0; r < missed.length; r++) {
      Row row = linear.rows.get(r);
      decrease +=
          row.kind() == Row.Kind.PENALTY
              ? row.curvature(linear.here) * missed[r] * missed[r] / 2
              : -step.multipliers()[r] * missed[r];
    }
    return ratio(decrease);
  }

  /** Whether its gain is lost in the noise, or beside a violation that it does nothing about. */
  boolean isBlind() {
    return predicted
        <= merit.noise(step.multipliers())
            + NEGLIGIBLE * merit.weight() * merit.violation(linear().here);
  }

  /** Whether the noise in the slopes could explain all that it promises. */
  boolean isNoise() {
    return predicted <= along(linear().errors(step.multipliers())) / 2;
  }

  /** Whether the truncation of forward differences could. */
  boolean isTruncation() {
    return predicted <= TRUNCATION * along(linear().sizes(step.multipliers()));
  }

  private double along(double[] slopes) {
    return Vectors.dot(slopes, Vectors.abs(step.move()));
  }
}
