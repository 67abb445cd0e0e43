package org.atc4j.internal.verdict;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.atc4j.internal.derivatives.Gradient;
import org.atc4j.internal.linear.SymmetricMatrix;
import org.atc4j.internal.linear.Vectors;
import org.atc4j.internal.sqp.LinearModel;
import org.atc4j.internal.sqp.QuadraticModel;
import org.atc4j.internal.sqp.Row;
import org.atc4j.internal.sqp.Step;
import org.atc4j.internal.sqp.WorkingSet;

/** Finds the multipliers of a point from its slopes alone, by least squares. */
final class ActiveSet {
  /** A multiplier below this share of the terms that it balances makes nothing strongly active. */
  private static final double STRONG = 1e-4;

  /** Nor does one within so many times the error of those terms. */
  private static final double BEYOND_ERROR = 3;

  /** Nor, in an unknown with no cost of its own, does one below this share of the largest. */
  private static final double STRAY = 1e-6;

  /** The least weight of an unknown, in units of the cost. */
  private static final double LEAST_SIZE = 1e-12;

  /** The bounds on the multipliers, in units of the cost. */
  private static final double[] LARGEST = {1e2, 1e5, 1e8};

  private ActiveSet() {}

  /**
   * The multipliers, with the rows and bounds that are strongly active. A first fit tells the size
   * of the terms in each unknown, and the second weighs by it, so that a weak subsystem counts.
   */
  static Step of(LinearModel linear) {
    int n = linear.unknowns.size();
    double[] residuals = linear.residuals(linear.here);

    Step none = Step.none(linear, new double[residuals.length]);
    Step first = fit(linear, Vectors.of(n, j -> linear.unit()), none, residuals);
    Step second = fit(linear, linear.sizes(first.multipliers()), first, residuals);
    double[] y = second.multipliers();
    double[] sizes = linear.sizes(y);
    double[] errors = linear.errors(y);
    double[] own = linear.sizes(none.multipliers());
    double stray = STRAY * Math.max(linear.unit(), Vectors.norm(y));
    double[] weak =
        Vectors.of(n, j -> STRONG * sizes[j] + BEYOND_ERROR * errors[j] + (own[j] > 0 ? 0 : stray));
    var strong = new WorkingSet(new BitSet(), new BitSet());
    for (int r = 0; r < y.length; r++) {
      Gradient a = linear.rows.get(r).gradient();
      double multiplier = y[r];
      strong
          .rows()
          .set(
              r,
              linear.rows.get(r).kind() == Row.Kind.EQUALITY
                  || IntStream.range(0, a.index().length)
                      .anyMatch(e -> Math.abs(multiplier * a.slope()[e]) > weak[a.index()[e]]));
    }
    double[] slope = linear.slope(y);
    second.working().columns().stream()
        .filter(j -> Math.abs(slope[j]) > weak[j])
        .forEach(strong.columns()::set);
    return new Step(new double[n], y, strong);
  }

  /** The larger the bound, the less dependent rows are stabilised, so it rises only as it must. */
  private static Step fit(LinearModel linear, double[] weights, Step guess, double[] residuals) {
    for (int tries = 0; ; tries++) {
      double bound = LARGEST[tries] * linear.unit();
      Step step = fit(linear, weights, guess, residuals, bound);
      if (Vectors.norm(step.multipliers()) < bound || tries == LARGEST.length - 1) {
        return step;
      }
    }
  }

  /** The QP with a diagonal Hessian, whose dual is the weighted least-squares problem. */
  static Step fit(
      LinearModel linear, double[] weights, Step guess, double[] residuals, double bound) {
    double[] diagonal =
        Vectors.of(weights.length, j -> Math.max(weights[j], LEAST_SIZE * linear.unit()));
    Step centre = Step.none(linear, new double[residuals.length]);
    return new QuadraticModel(linear, new SymmetricMatrix(weights.length), diagonal, centre)
        .solve(residuals, 1, bound, guess);
  }
}
