package org.atc4j.internal.sqp;

import java.util.Optional;
import org.atc4j.internal.linear.T;
import org.atc4j.internal.linear.Vectors;
/**
 * A step that is proposed, with the model and the merit function that judge it.
 *
 * @param predicted by how much the model expects the merit function to fall
 */
public record Plan(QuadraticModel model, Merit merit, Step step, double radius, double predicted) {
  /** The ratio of actual to predicted decrease that accepts a step. */
  public static final double ACCEPTED = T.d("accept", 0.01);

  /** The ratio that shows the model to be good. */
  static final double GOOD = T.d("good", 0.75);

  /** Second-order corrections cost one call of each model, where derivatives cost many. */
  private static final int MOST_CORRECTIONS = (int) T.d("soc", 3);

  /** The rise in the ratio that a correction must promise. */
  private static final double WORTHWHILE = T.d("worth", 0.1);

  /** The scaled violation that no step may newly exceed. Beyond it the merit may have no floor. */
  private static final double MOST_VIOLATION = T.d("cap", 2);

  /** The share of a violation whose removal is no progress. */
  private static final double NEGLIGIBLE = 1e-5;

  /** The problem to first order where the step begins. */
  public LinearModel linear() {
    return merit.linear();
  }

  /** The actual decrease over the predicted one. Where both are lost in noise, it is near 1. */
  public double ratio(Iterate at) {
    LinearModel linear = linear();
    boolean strays = linear.infeasibility(at) > MOST_VIOLATION && merit.violation(linear.residuals(at)) > merit.violation(linear.residuals(linear.here));
    return strays ? Math.min(0, ratio(merit.decrease(at))) : ratio(merit.decrease(at));
  }

  private double ratio(double decrease) {
    double noise = merit.noise(step.multipliers()) + Double.MIN_NORMAL;
    return (decrease + noise) / (Math.max(0, predicted) + noise);
  }

  /** Whether its gain is lost in the noise, or beside a violation that it does nothing about. */
  boolean isBlind() {
    double violation = merit.weight() * merit.violation(linear().residuals(linear().here));
    return predicted <= T.d("blindx", 1) * merit.noise(step.multipliers()) + NEGLIGIBLE * violation;
  }

  /** Whether the truncation of forward differences could. It is about their step times the terms. */
  boolean isTruncation() {
    double[] sizes = linear().sizes(step.multipliers());
    return predicted <= T.d("trunc", 3e-5) * Vectors.dot(sizes, Vectors.of(sizes.length, j -> Math.abs(step.move()[j])));
  }

  /** Whether the errors in the slopes could explain all that it promises. */
  boolean isNoise() {
    double[] errors = linear().errors(step.multipliers());
    return predicted <= T.d("isnoise", 0.5) * Vectors.dot(errors, Vectors.of(errors.length, j -> Math.abs(step.move()[j])));
  }

  /** The planned point, or a second-order correction that is better. Empty if a model fails. */
  public Optional<Iterate> attempt() {
    LinearModel linear = linear();
    Step last = step;
    Optional<Iterate> best = linear.nlp.evaluate(linear.unknowns.after(last.move()));
    for (int done = 0; done < MOST_CORRECTIONS && best.isPresent(); done++) {
      double ratio = ratio(best.get());
      boolean polishes = done == 0 && ratio >= ACCEPTED && step.length() < T.d("pol", 0.03) && step.length() < radius && linear.infeasibility(best.get()) > T.d("polv", 3e-7);
      if (!polishes && (ratio >= T.d("socbelow", GOOD) || ratio(promise(best.get())) < Math.max(ACCEPTED, ratio + WORTHWHILE))) {
        break;
      }
      double[] shifted = Vectors.plus(linear.residuals(best.get()), -1, linear.times(last.move()));
      last = model.solve(shifted, radius * T.d("socroom", 1), merit.weight(), last);
      Optional<Iterate> corrected = linear.nlp.evaluate(linear.unknowns.after(last.move())).filter(at -> ratio(at) > ratio);
      if (corrected.isEmpty()) {
        break;
      }
      best = corrected;
    }
        return best;
  }

  /** The ratio with the rows as planned, which tells how well the curvature was known. */
  public double lagrangianRatio(Iterate at) {
    return ratio(promise(at));
  }

  /** The decrease that an iterate would show with its rows as planned, at the multipliers' price. */
  private double promise(Iterate at) {
    LinearModel linear = linear();
    double[] before = linear.residuals(linear.here);
    double[] planned = Vectors.plus(before, 1, linear.times(step.move()));
    double[] missed = Vectors.plus(linear.residuals(at), -1, planned);
    double decrease = merit.costDecrease(at) + merit.weight() * (merit.violation(before) - merit.violation(planned));
    for (int r = 0; r < missed.length; r++) {
      Row row = linear.rows.get(r);
      decrease += row.kind() == Row.Kind.PENALTY ? row.curvature(linear.here) * missed[r] * missed[r] / 2 : -step.multipliers()[r] * missed[r];
    }
    return decrease;
  }
}
