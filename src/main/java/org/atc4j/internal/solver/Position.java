package org.atc4j.internal.solver;

import java.util.Arrays;
import java.util.Optional;
import org.atc4j.internal.calls.Differences;
import org.atc4j.internal.calls.Linearization;
import org.atc4j.internal.calls.Model;
import org.atc4j.model.Variable;

/**
 * Where the solver stands in a model, and all that it has learnt of the model on the way: scales,
 * slopes and curvatures. None of it depends on the goal, so it lasts from round to round.
 */
final class Position {
  /** The scaled distance over which measured second derivatives are taken to hold. */
  private static final double NEARBY = 1e-3;

  private final Model model;
  private final Differences differences;
  private final Scales scales;
  private final Oversize oversize;
  private final Curvatures curvatures = new Curvatures();
  private final Linearization start;

  private Linearization here;
  private double[] differencedAt;
  private double[] surveyedAt;
  private double[][] bends = new double[0][];
  private int shortenings;
  private int narrowings;

  /** Stands at the model's start. */
  Position(Model model) {
    this.model = model;
    differences = new Differences(model);
    scales = new Scales(model);
    oversize = new Oversize(model);
    double[] point = model.variables().stream().mapToDouble(Variable::start).toArray();
    double[] values = model.evaluate(point).orElseThrow(() -> model.failure("at its start"));
    here = linearize(point, values).orElseThrow(() -> model.failure("on both sides of its start"));
    differencedAt = point;
    surveyedAt = point;
    bends = differences.secondDerivatives(here);
    if (model.provesCoarser()) {
      measureAgain();
    }
    if (differences.hearsNoise(here, bends)) {
      measureAgain();
    }
    boolean stretched = scales.stretch(here, bends, differences);
    stretched |= scales.stretchTiny(here, differences);
    if (model.provesCoarser() || stretched) {
      measureAgain();
    }
    double[] guess = scales.lengths();
    for (int left = 6; left > 0 && scales.shorten(here, bends, 0); left--) {
      measureAgain();
    }
    // At a singularity, such as that of a root at zero, each shorter scale only reveals the next.
    double[] shortest = scales.lengths();
    if (scales.shorten(here, bends, 0)) {
      scales.restoreWhereChanged(shortest, guess);
      measureAgain();
    }
    adoptBends();
    start = here;
  }

  Model model() {
    return model;
  }

  Linearization here() {
    return here;
  }

  Linearization start() {
    return start;
  }

  double precision(int variable) {
    return differences.precision(variable);
  }

  Curvatures curvatures() {
    return curvatures;
  }

  /**
   * Moves to a point whose outputs are known, unless the model fails all round it. Within {@code
   * slack} of the last differences, the slopes are carried over at no cost.
   */
  boolean moveTo(double[] point, double[] values, double slack) {
    var carried =
        new Linearization(
            point,
            values,
            here.jacobian(),
            here.scale(),
            here.steps(),
            here.noise(),
            here.removed());
    double[] step = Vectors.plus(point, -1, here.point());
    if (slack > 0
        && carried.distanceTo(differencedAt) <= Math.max(slack, here.coarseness() / 5)
        && !curvatures.isRefutedBy(here, step, values)) {
      double[][] jacobian = new double[values.length][];
      for (int k = 0; k < values.length; k++) {
        jacobian[k] = Vectors.plus(here.jacobian()[k], 1, curvatures.times(k, step));
      }
      here = carried.withJacobian(jacobian);
      return true;
    }
    Optional<Linearization> next = linearize(point, values).map(this::unbiased);
    if (next.isPresent()) {
      learnFrom(next.get());
      returnTo(next.get());
      narrow(false);
    }
    return next.isPresent();
  }

  /** The same for a point that has yet to be evaluated. */
  boolean jumpTo(double[] point, double slack) {
    return model.evaluate(point).filter(values -> moveTo(point, values, slack)).isPresent();
  }

  /** The point within the bounds that a multiple of a scaled step leads to. */
  double[] pointAfter(double multiple, double[] step) {
    return model.clip(here.after(multiple, step), here.scale());
  }

  /** Goes back to an earlier point, and keeps what was learnt since. */
  void returnTo(Linearization earlier) {
    here = earlier;
    differencedAt = earlier.point();
  }

  /** Learns from the slopes at another point, without moving. */
  void glanceAt(double[] point) {
    model
        .evaluate(point)
        .flatMap(values -> linearize(point, values))
        .map(this::unbiased)
        .ifPresent(this::learnFrom);
  }

  /** The second derivatives along each variable, from the latest survey. */
  double[][] bends() {
    return bends;
  }

  boolean isSurveyed() {
    return here.distanceTo(surveyedAt) <= Math.max(NEARBY, here.coarseness());
  }

  /** Measures the second derivatives here, and corrects the scales and slopes by them. */
  void survey(double tolerance) {
    bends = differences.secondDerivatives(here);
    if (differences.hearsNoise(here, bends)) {
      measureAgain();
    } else if (here.distanceTo(differencedAt) > 0 && curvatures.isBeliedBy(bends, here.scale())) {
      // The slopes were carried here by those very curvatures.
      measureAgain();
    }
    // At a flat minimum at zero each shorter scale would only reveal the next.
    if (shortenings < 3 && scales.shorten(here, bends, 10 * tolerance)) {
      shortenings++;
      measureAgain();
    }
    adoptBends();
    narrow(true);
  }

  /** Makes sure of the scales and slopes of a surveyed point, before it is called an optimum. */
  void confirm() {
    if (here.distanceTo(differencedAt) > NEARBY / 10) {
      measureAgain();
      adoptBends();
    }
    narrow(true);
  }

  /** Shortens the scales that are far too long here: by the slopes, or by a survey too. */
  private void narrow(boolean surveyed) {
    boolean measured = surveyed;
    while (adopt(oversize.lengths(here, bends, measured))) {
      measured = true;
    }
  }

  /** Shortens the scales over which an output changes by far more than its known size. */
  void heed(int output, double size) {
    boolean changed = true;
    while (changed) {
      changed = adopt(oversize.heed(here, output, size));
    }
  }

  private boolean adopt(double[] lengths) {
    if (!scales.narrow(here, lengths)) {
      return false;
    }
    Linearization before = here;
    measureAgain();
    adoptBends();
    distrustCurvatures();
    narrowings++;
    return !Arrays.equals(before.scale(), here.scale());
  }

  /** How often the scales have been cut, which spoils what was learnt in them. */
  int narrowings() {
    return narrowings;
  }

  /** Drops every curvature that was inferred and not measured. */
  void distrustCurvatures() {
    curvatures.forget();
    curvatures.setDiagonals(bends, here.scale());
  }

  private void adoptBends() {
    here = differences.unbiased(here, bends);
    surveyedAt = here.point();
    curvatures.setDiagonals(bends, here.scale());
  }

  private void measureAgain() {
    returnTo(linearize(here.point(), here.values()).orElse(here));
    bends = differences.secondDerivatives(here);
  }

  /**
   * Away from the survey the learnt diagonal serves, as far as the measured one makes it likely.
   */
  private Linearization unbiased(Linearization raw) {
    boolean near = raw.distanceTo(surveyedAt) <= NEARBY;
    double[][] diagonals = Vectors.copy(bends);
    for (int k = 0; k < diagonals.length && !near; k++) {
      for (int i = 0; i < diagonals[k].length; i++) {
        double most = 10 * Math.abs(bends[k][i]);
        diagonals[k][i] =
            most == 0 ? 0 : Math.max(-most, Math.min(most, curvatures.diagonal(k, i)));
      }
    }
    return differences.unbiased(raw, diagonals);
  }

  private void learnFrom(Linearization other) {
    if (isInformative(here, other)) {
      curvatures.learn(here, other);
    }
  }

  /** Over a step no longer than a few difference steps, slopes change mostly by their own error. */
  static boolean isInformative(Linearization from, Linearization to) {
    for (int i = 0; i < from.point().length; i++) {
      double step = Math.abs(to.steps()[i]);
      if (Math.abs(to.point()[i] - from.point()[i])
          > Math.min(20 * step, Math.max(step / 5, 1e-5 * to.scale()[i]))) {
        return true;
      }
    }
    return false;
  }

  private Optional<Linearization> linearize(double[] point, double[] values) {
    return differences.linearize(point, values, scales.at(point));
  }
}
