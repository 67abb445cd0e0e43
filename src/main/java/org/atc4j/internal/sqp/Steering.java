package org.atc4j.internal.sqp;

import org.atc4j.internal.linear.SymmetricMatrix;
import org.atc4j.internal.linear.T;
import org.atc4j.internal.linear.Vectors;
/**
 * Plans a step, and steers the penalty parameter μ so that the step makes its share of progress
 * towards feasibility, as Byrd, Nocedal and Waltz (2008) do.
 */
public final class Steering {
  /** The share of the best possible fall in violation that a step must make. */
  private static final double PROGRESS = T.d("progress", 0.5);

  /** The share of that fall, times μ, that the predicted decrease must keep. */
  private static final double KEPT = T.d("kept", 0.1);

  /** The range of μ, in units of the cost. */
  private static final double LEAST_WEIGHT = T.d("muleast", 1e-2);

  private static final double MOST_WEIGHT = T.d("mumost", 1e10);

  private static final double RISE = T.d("rise", 10);
  private static final double FALL = T.d("mufall", 10);

  /** The most times that the Hessian is made convex for one step, as its working set changes. */
  private static final int PASSES = (int) T.d("passes", 3);

  /** The curvature, beside a μ of 1, that makes the step of least violation a short one. */
  private static final double SHORT = 1e-6;

  private double weight;

  /** Makes the next steps care more for feasibility. */
  void raise() {
    weight *= RISE * RISE;
  }

  /** Lets μ fall towards what an accepted step has needed. */
  void relax(Plan plan) {
    double needed = 0;
    for (int r = 0; r < plan.linear().rows.size(); r++) {
      boolean bounded = plan.linear().rows.get(r).kind() != Row.Kind.PENALTY;
      needed = Math.max(needed, bounded ? T.d("over", 2) * Math.abs(plan.step().multipliers()[r]) : 0);
    }
    weight = Math.min(weight, Math.max(needed, weight / FALL));
  }

  /** The step with the blocks' own Hessians. */
  Plan plan(LinearModel linear, Step guess, double radius) {
    Plan plan = plan(linear, linear.hessian( guess.multipliers()), linear.errors(guess.multipliers()), guess, radius);
    boolean again = (T.d("again", 0) > 0 || Vectors.norm(guess.multipliers()) == 0) && Vectors.norm(plan.step().multipliers()) > 0;
    double[] y = plan.step().multipliers();
    return again ? plan(linear, linear.hessian( y), linear.errors(y), plan.step(), radius) : plan;
  }

  /** The step with any Hessian, to whose diagonal its {@code errors} are added. */
  public Plan plan(LinearModel linear, SymmetricMatrix hessian, double[] errors, Step guess, double radius) {
    double unit = linear.unit();
    weight = Vectors.clamp(weight == 0 ? T.d("mu0", 1) * unit : weight, LEAST_WEIGHT * unit, MOST_WEIGHT * unit);
    double[] doubt = Vectors.of(errors.length, j -> linear.isLevel() ? unit : errors[j]);
    Step last = guess;
    for (int pass = 1; ; pass++) {
      var model = new QuadraticModel(linear, hessian, doubt, last);
      Plan plan = steer(linear, model, last, radius);
      boolean changed = model.convexification().across() > 0 || model.convexification().isIndefinite();
      if (pass == PASSES || !changed || plan.step().working().equals(last.working())) {
        return plan;
      }
      last = plan.step();
    }
  }

  private Plan steer(LinearModel linear, QuadraticModel model, Step guess, double radius) {
    double[] residuals = linear.residuals(linear.here);
    double rounding = 2 * QuadraticModel.STABILIZATION * residuals.length;
    double least = Double.NaN;
 
    Step step = guess;
    while (true) {
      var merit = new Merit(linear, weight);
      step = model.solve(residuals, radius, weight, step);
      double now = merit.violation(residuals);
      double left = merit.violation(Vectors.plus(residuals, 1, linear.times(step.move())));
      if (left > rounding && Double.isNaN(least)) {
        least = merit.violation(Vectors.plus(residuals, 1, linear.times(mostFeasible(linear, step, radius))));
      }
      boolean enough = left <= rounding || ((least > rounding || T.d("strict", 1) == 0) && now - left >= PROGRESS * (now - least) - rounding);
      double gained = left <= rounding ? now : now - left;
      double predicted = model.decrease(step.move()) + weight * gained;
      if ((enough && (gained <= rounding || predicted >= KEPT * weight * gained)) || weight >= MOST_WEIGHT * linear.unit()) {
        return new Plan(model, merit, step, radius, predicted);
      }
      weight *= RISE;
    }
  }

  private static double[] mostFeasible(LinearModel linear, Step guess, double radius) {
    int n = linear.unknowns.size();
    return new QuadraticModel(linear, new SymmetricMatrix(n), Vectors.of(n, j -> SHORT * linear.unit()), Step.none(linear, new double[linear.rows.size()]))
        .solve(linear.residuals(linear.here), radius, linear.unit(), guess, false)
        .move();
  }
}
