package org.atc4j.internal.solver;

import java.util.Optional;
import org.atc4j.internal.calls.Linearization;
import org.atc4j.internal.calls.Model;

/**
 * Backtracks along a step until the ℓ1 merit function falls, after one second-order correction
 * (Nocedal and Wright, section 18.3). One serves one goal, whose merit weights it keeps.
 */
final class LineSearch {
  private static final double ARMIJO = 1e-3;

  private final Position position;
  private final Model model;
  private final Goal goal;
  private final double slack;
  private final double[] weights;

  LineSearch(Position position, Goal goal, double tolerance) {
    this.position = position;
    this.model = position.model();
    this.goal = goal;
    this.slack = slack(tolerance);
    this.weights = new double[goal.roles().size()];
  }

  /** The scaled distance over which slopes are carried along, and not differenced anew. */
  static double slack(double tolerance) {
    return Math.min(tolerance, 1e-5);
  }

  /** Moves along the step, and returns the share of it that was taken: zero if none would do. */
  double follow(Step step, double radius) {
    Linearization from = position.here();
    double slope = step.slope();
    double noise = 0;
    for (int k = 0; k < weights.length; k++) {
      double needed = 1.5 * Math.abs(step.multipliers()[k]);
      weights[k] = Math.max(needed, (weights[k] + needed) / 2);
      weights[k] = needed > 0 ? Math.min(weights[k], 10 * needed) : weights[k];
      slope -= weights[k] * goal.roles().get(k).violation(from.values()[k]);
      noise += 4 * (weights[k] + Math.abs(step.weights()[k])) * from.noise()[k];
    }
    double before = merit(from.values());
    double share = Math.min(1, 3 * radius / step.length());
    double shortest = Math.min(share, Math.max(1e-8, 0.01 * from.coarseness() / step.length()));
    double[] bend = new double[step.direction().length];
    for (boolean first = true; share >= shortest; first = false) {
      double enough = before + ARMIJO * share * Math.min(0, slope) + (first ? noise : 0);
      Trial trial = trial(share, Vectors.plus(step.direction(), share, bend));
      if (share == 1 && trial.values().length > 0 && trial.merit() > enough) {
        Optional<double[]> correction = correction(step, trial);
        Optional<Trial> second =
            correction.map(extra -> trial(1, Vectors.plus(step.direction(), 1, extra)));
        if (correction.isPresent() && second.isPresent() && second.get().merit() < trial.merit()) {
          // Shorter steps then follow the same curve, and not its tangent.
          trial = second.get();
          bend = correction.get();
        }
      }
      if (trial.merit() <= enough && position.moveTo(trial.point(), trial.values(), slack)) {
        return share;
      }
      double parabola = -slope * share / (2 * (trial.merit() - before - slope * share));
      double least = Vectors.largest(bend) > 0 && first ? 0.4 : 0.1;
      share *= Double.isFinite(trial.merit()) && parabola < 0.5 ? Math.max(least, parabola) : 0.4;
    }
    return 0;
  }

  /** What to add to a step to make up for the curvature that its end showed, if that is modest. */
  private static Optional<double[]> correction(Step step, Trial end) {
    return step.subproblem()
        .corrected(step, end.values())
        .map(corrected -> Vectors.plus(corrected, -1, step.direction()))
        .filter(
            extra ->
                Vectors.largest(extra) <= step.length()
                    && Vectors.largest(extra) >= 1e-6 * step.length());
  }

  private Trial trial(double share, double[] direction) {
    double[] point = position.pointAfter(share, direction);
    return model
        .evaluate(point)
        .map(values -> new Trial(point, values, merit(values)))
        .orElseGet(() -> new Trial(point, new double[0], Double.POSITIVE_INFINITY));
  }

  private double merit(double[] values) {
    double merit = goal.cost(values);
    for (int k = 0; k < weights.length; k++) {
      merit += weights[k] * goal.roles().get(k).violation(values[k]);
    }
    return merit;
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Trial(double[] point, double[] values, double merit) {}
}
