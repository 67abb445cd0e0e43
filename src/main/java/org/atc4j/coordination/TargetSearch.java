package org.atc4j.coordination;

import java.util.Arrays;
import java.util.Optional;
import org.atc4j.internal.solver.Vectors;

/**
 * Newton's method for the targets at which {@link Springs} cost least. Beyond a radius each target
 * meets a soft wall, which stops an objective's pull but yields to a constraint's.
 */
final class TargetSearch {
  /** With more targets than this, some kink would cut every searched step short. */
  private static final int MANY = 50;

  private static final int MOST_WHOLE_STEPS = 8;
  private static final int MOST_STEPS = 30;

  private final double[] scales;
  private final double[] penalty;
  private final double radius;
  private final double[] walls;

  TargetSearch(Balance balance, double[] penalty, double radius) {
    this.scales = balance.scales;
    this.penalty = penalty;
    this.radius = radius;
    // No subsystem is more concave than its penalty is stiff, so these walls always hold.
    walls = new double[scales.length];
    Arrays.setAll(
        walls, g -> penalty[g] * Math.max(2.0 * balance.network.groups.get(g).size(), 1 / radius));
  }

  /** The answers at the best shifts of the targets that can be found from these. */
  Optional<Springs.Answers> minimize(Springs springs, double[] from) {
    Optional<Springs.Answers> start = springs.at(from);
    return start
        .filter(at -> scales.length > MANY)
        .flatMap(at -> byWholeSteps(springs, at))
        .or(() -> start.flatMap(at -> bySearch(springs, at)));
  }

  /** Whole steps cross many kinks at once, but they may cycle. Empty unless they settle soon. */
  private Optional<Springs.Answers> byWholeSteps(Springs springs, Springs.Answers from) {
    Optional<Springs.Answers> here = Optional.of(from);
    for (int left = MOST_WHOLE_STEPS; left > 0 && here.isPresent(); left--) {
      Springs.Answers at = here.get();
      Optional<double[]> step = newtonStep(at);
      if (step.isPresent() && isNegligible(step.get(), at)) {
        return here;
      }
      here = step.flatMap(whole -> springs.at(Vectors.plus(at.shifts, 1, whole)));
    }
    return Optional.empty();
  }

  private boolean isNegligible(double[] step, Springs.Answers at) {
    return length(step) <= 1e-6 * length(at.shifts) + 1e-13;
  }

  private Optional<Springs.Answers> bySearch(Springs springs, Springs.Answers from) {
    Optional<Springs.Answers> here = Optional.of(from);
    for (int left = MOST_STEPS; left > 0 && here.isPresent(); left--) {
      Springs.Answers at = here.get();
      Optional<double[]> step = newtonStep(at);
      if (step.isEmpty() || isNegligible(step.get(), at)) {
        break;
      }
      Optional<Springs.Answers> next = search(springs, at, step.get());
      if (next.isEmpty()) {
        break;
      }
      here = next;
    }
    return here;
  }

  /** Damps all targets where the cost is not convex, and any target whose step is too long. */
  private Optional<double[]> newtonStep(Springs.Answers at) {
    GroupMatrix hessian = at.hessian();
    double[] descent = Vectors.plus(new double[scales.length], -1, gradient(at));
    double[] damping = Arrays.stream(penalty).map(stiffness -> 1e-10 * stiffness).toArray();
    double[] diagonal = new double[scales.length];
    for (int left = 100; left > 0; left--) {
      Arrays.setAll(diagonal, g -> damping[g] + (excess(at, g) == 0 ? 0 : walls[g]));
      Optional<double[]> step = hessian.solve(diagonal, descent);
      boolean fits = true;
      for (int g = 0; g < damping.length; g++) {
        double longest = 2 * (radius * scales[g] + Math.abs(at.shifts[g]));
        if (step.isEmpty() || Math.abs(step.get()[g]) > longest) {
          damping[g] *=
              step.isEmpty() ? 5 : Math.max(3, Math.min(1e3, Math.abs(step.get()[g]) / longest));
          fits = false;
        }
      }
      if (fits) {
        return step;
      }
    }
    return Optional.empty();
  }

  /** Finds where the cost stops falling along a step, by its slope, which rounding spoils less. */
  private Optional<Springs.Answers> search(Springs springs, Springs.Answers from, double[] step) {
    double initial = Vectors.dot(gradient(from), step);
    double low = 0;
    double high = Double.NaN;
    double highSlope = 0;
    double share = 1;
    Optional<Springs.Answers> best = Optional.empty();
    for (int left = 30; left > 0; left--) {
      Optional<Springs.Answers> trial = springs.at(Vectors.plus(from.shifts, share, step));
      double slope =
          trial.map(at -> Vectors.dot(gradient(at), step)).orElse(Double.POSITIVE_INFINITY);
      if (Math.abs(slope) <= 0.3 * -initial || (slope < 0 && share == 1)) {
        return trial;
      }
      double next = Double.NaN;
      if (slope < 0) {
        low = share;
        best = trial;
      } else {
        // Two points beyond a kink lie on the piece that holds the minimum.
        next = share - slope * (high - share) / (highSlope - slope);
        high = share;
        highSlope = slope;
      }
      share = next > low && next < high ? next : (low + high) / 2;
    }
    return best;
  }

  private double[] gradient(Springs.Answers at) {
    double[] gradient = new double[scales.length];
    Arrays.setAll(gradient, g -> at.gradient[g] + walls[g] * excess(at, g));
    return gradient;
  }

  private double excess(Springs.Answers at, int g) {
    return Math.signum(at.shifts[g]) * Math.max(0, Math.abs(at.shifts[g]) - radius * scales[g]);
  }

  /** The largest of some shifts, each in its own scale. */
  double length(double[] shifts) {
    double length = 0;
    for (int g = 0; g < shifts.length; g++) {
      length = Math.max(length, Math.abs(shifts[g]) / scales[g]);
    }
    return length;
  }
}
