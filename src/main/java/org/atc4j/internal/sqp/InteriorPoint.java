package org.atc4j.internal.sqp;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.atc4j.internal.linear.Ldl;
import org.atc4j.internal.linear.Vectors;

/** Mehrotra's predictor-corrector method for a {@link BoxQp}, one step at a time. */
final class InteriorPoint {
  /** The share of the way to the boundary that a step may go. */
  private static final double TO_BOUNDARY = 0.995;

  /** The complementarity beyond which doubles tell no more. */
  private static final double FINEST = 1e-26;

  private final BoxQp qp;

  /**
   * For each finite bound: its variable, 1 if lower or −1 if upper, its slack and its multiplier.
   */
  private final int[] variable;

  private final double[] side;
  private double[] slack;
  private double[] dual;

  /** Tapia's indicator: whether the slack shrank faster than the multiplier in the last step. */
  private final boolean[] closing;

  private double[] z;

  @SuppressWarnings("ArrayRecordComponent")
  private record Direction(double[] z, double[] slack, double[] dual) {}

  InteriorPoint(BoxQp qp) {
    this.qp = qp;
    double[] lower = qp.lower();
    double[] upper = qp.upper();
    z =
        Vectors.of(
            lower.length,
            i -> Double.isFinite(upper[i] - lower[i]) ? (lower[i] + upper[i]) / 2 : 0);
    int[] bounds =
        IntStream.range(0, 2 * z.length)
            .filter(
                b ->
                    lower[b / 2] < upper[b / 2]
                        && Double.isFinite((b % 2 == 0 ? lower : upper)[b / 2]))
            .toArray();
    variable = Arrays.stream(bounds).map(b -> b / 2).toArray();
    side = Vectors.of(bounds.length, b -> bounds[b] % 2 == 0 ? 1 : -1);
    slack =
        Vectors.of(
            bounds.length,
            b -> side[b] * (z[variable[b]] - (side[b] > 0 ? lower : upper)[variable[b]]));
    double[] slope = qp.slope(z);
    double first =
        Math.max(1, Vectors.norm(Vectors.of(bounds.length, b -> slope[variable[b]] * slack[b])));
    dual = Vectors.of(bounds.length, b -> first / slack[b]);
    closing = new boolean[bounds.length];
  }

  double complementarity() {
    return Vectors.dot(slack, dual) / slack.length;
  }

  /** The point, moved onto the bounds that seem active. */
  double[] guess() {
    double[] guess = z.clone();
    for (int b = 0; b < variable.length; b++) {
      int i = variable[b];
      if (closing[b] && slack[b] < (qp.upper()[i] - qp.lower()[i]) / 2) {
        guess[i] = (side[b] > 0 ? qp.lower() : qp.upper())[i];
      }
    }
    return guess;
  }

  /** Takes a step. False if there is none. */
  boolean advance() {
    double gap = complementarity();
    if (!(gap > FINEST)) {
      return false;
    }
    double[] shift =
        Vectors.of(
            z.length,
            i -> qp.lower()[i] < qp.upper()[i] ? qp.shift()[i] : Double.POSITIVE_INFINITY);
    for (int b = 0; b < variable.length; b++) {
      shift[variable[b]] += qp.sign(variable[b]) * dual[b] / slack[b];
    }
    Ldl ldl = qp.factor().apply(shift);
    Direction predictor = towards(ldl, new double[slack.length]);
    double reach = longest(predictor);
    double left =
        Vectors.dot(
                Vectors.plus(slack, reach, predictor.slack),
                Vectors.plus(dual, reach, predictor.dual))
            / slack.length
            / gap;
    double target = gap * Math.min(1, left * left * left);
    Direction step =
        towards(
            ldl,
            Vectors.of(slack.length, b -> target - reach * predictor.slack[b] * predictor.dual[b]));
    if (!Double.isFinite(Vectors.norm(step.z) + Vectors.norm(step.dual))) {
      return false;
    }
    double length = TO_BOUNDARY * longest(step);
    for (int b = 0; b < variable.length; b++) {
      closing[b] = predictor.slack[b] / slack[b] < predictor.dual[b] / dual[b];
    }
    z = Vectors.plus(z, length, step.z);
    slack = Vectors.plus(slack, length, step.slack);
    dual = Vectors.plus(dual, length, step.dual);
    return true;
  }

  /** The Newton step to where each slack times its multiplier is as wanted. */
  private Direction towards(Ldl ldl, double[] products) {
    double[] right = Vectors.times(-1, qp.slope(z));
    for (int b = 0; b < variable.length; b++) {
      right[variable[b]] += qp.sign(variable[b]) * side[b] * products[b] / slack[b];
    }
    double[] step = ldl.solve(right);
    double[] bySlack = Vectors.of(slack.length, b -> side[b] * step[variable[b]]);
    return new Direction(
        step,
        bySlack,
        Vectors.of(slack.length, b -> (products[b] - dual[b] * bySlack[b]) / slack[b] - dual[b]));
  }

  private double longest(Direction direction) {
    double fastest = 1;
    for (int b = 0; b < slack.length; b++) {
      fastest =
          Math.max(fastest, Math.max(-direction.slack[b] / slack[b], -direction.dual[b] / dual[b]));
    }
    return 1 / fastest;
  }
}
