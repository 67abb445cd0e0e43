package org.atc4j.internal.sqp;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.atc4j.internal.linear.Ldl;
import org.atc4j.internal.linear.SymmetricMatrix;
import org.atc4j.internal.linear.Vectors;

/**
 * The saddle point of ½zᵀ(K + diag(shift))z + qᵀz in a box: a minimum in the first variables, and a
 * maximum in the others, which are multipliers. With the multipliers bounded it is an ℓ1 QP.
 *
 * @param primal how many variables are minimised over
 * @param factor factorises K plus a diagonal
 */
@SuppressWarnings("ArrayRecordComponent")
record BoxQp(
    SymmetricMatrix matrix,
    double[] shift,
    double[] linear,
    double[] lower,
    double[] upper,
    int primal,
    Function<double[], Ldl> factor) {
  /** The changes of active set that a warm start may take, and those that polish a solution. */
  private static final int WARM_CHANGES = 6;

  private static final int POLISHING_CHANGES = 3;

  /** A slope within this share of its terms is rounding. */
  private static final double ROUNDING = 1e-14;

  /** The mean complementarity below which the interior point's guess of the active set is tried. */
  private static final double NEARLY_SOLVED = 1e-7;

  private static final int MOST_INTERIOR_STEPS = 80;

  /** The solution. The bounds that a {@code guess} lies on are tried first as the active set. */
  double[] solve(double[] guess) {
    return activeSet(guess, WARM_CHANGES).orElseGet(this::interiorPoint);
  }

  /** The primal-dual active set method, which is exact when it ends, but may not end. */
  private Optional<double[]> activeSet(double[] guess, int changes) {
    double[] z = inside(guess);
    boolean[] held = new boolean[z.length];
    IntStream.range(0, z.length)
        .forEach(i -> held[i] = guess[i] <= lower[i] || guess[i] >= upper[i]);
    for (int change = 0; change < changes; change++) {
      double[] last = z;
      double[] base = Vectors.of(z.length, i -> held[i] ? last[i] : 0);
      Ldl ldl =
          factor.apply(Vectors.of(z.length, i -> held[i] ? Double.POSITIVE_INFINITY : shift[i]));
      double[] next = Vectors.plus(base, -1, ldl.solve(slope(base)));
      if (!Double.isFinite(Vectors.norm(next))) {
        break;
      }
      double[] slope = slope(next);
      double[] terms = matrix.absoluteTimes(next);
      boolean optimal = true;
      for (int i = 0; i < next.length; i++) {
        double inwards = (next[i] == lower[i] ? -1 : 1) * sign(i) * slope[i];
        boolean wrong =
            held[i]
                ? lower[i] < upper[i] && inwards > ROUNDING * (terms[i] + Math.abs(linear[i]))
                : next[i] < lower[i] || next[i] > upper[i];
        held[i] ^= wrong;
        optimal &= !wrong;
      }
      z = inside(next);
      if (optimal) {
        return Optional.of(z);
      }
    }
    return Optional.empty();
  }

  private double[] interiorPoint() {
    var path = new InteriorPoint(this);
    double[] tried = new double[0];
    for (int step = 0; step < MOST_INTERIOR_STEPS && path.advance(); step++) {
      double[] guess = path.guess();
      double[] sides =
          Vectors.of(guess.length, i -> guess[i] == lower[i] ? -1 : guess[i] == upper[i] ? 1 : 0);
      if (path.complementarity() < NEARLY_SOLVED * Math.max(1, Vectors.norm(guess))
          && !Arrays.equals(sides, tried)) {
        tried = sides;
        Optional<double[]> polished = activeSet(guess, POLISHING_CHANGES);
        if (polished.isPresent()) {
          return polished.get();
        }
      }
    }
    return inside(path.guess());
  }

  /** The gradient at a point. */
  double[] slope(double[] z) {
    double[] product = matrix.times(z);
    return Vectors.of(z.length, i -> product[i] + shift[i] * z[i] + linear[i]);
  }

  /** 1 where a variable is minimised over, and −1 where it is maximised over. */
  int sign(int i) {
    return i < primal ? 1 : -1;
  }

  private double[] inside(double[] z) {
    return Vectors.of(z.length, i -> Vectors.clamp(z[i], lower[i], upper[i]));
  }
}
