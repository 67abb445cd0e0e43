package org.atc4j.internal.sqp;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.atc4j.internal.derivatives.Gradient;
import org.atc4j.internal.derivatives.Linearization;
import org.atc4j.internal.linear.Vectors;
import org.atc4j.model.Variable;

/**
 * The scale of each variable of one subsystem: the length that steps, differences and the tolerance
 * are measured in. It lies between the variable's magnitude and 1, and the outputs say where.
 *
 * @param origin where the outputs were surveyed
 * @param surveyed the scales there
 * @param floor the shortest scale of each variable whose start, being zero, says nothing
 * @param felt whether any output answered each variable
 */
@SuppressWarnings("ArrayRecordComponent")
record Scaling(
    List<Variable> variables, double[] origin, double[] surveyed, boolean[] felt, double[] floor) {
  /** A magnitude below this may be a small unit, or just a value near zero. */
  private static final double TINY = 1e-6;

  /** The shortest scale of a variable whose start says nothing, being zero. */
  private static final double SHORTEST = 1e-4;

  /** The shortest scale of a large value, as a share of it, that leaves digits for a difference. */
  private static final double RESOLVED = 1e-7;

  /** The share of its longest length scale that a small variable is raised to. */
  private static final double RAISED = 1e-2;

  /** The share of its shortest length scale that a variable from zero is raised to, even past 1. */
  private static final double RAISED_FROM_ZERO = 1e-3;

  /** The share of its first scale that a variable from zero keeps. */
  private static final double ANCHOR = 0.1;

  /** Before any output is known. */
  static Scaling guess(List<Variable> variables, double[] point) {
    double[] scale =
        Vectors.of(
            point.length,
            i -> {
              double magnitude = magnitude(variables.get(i), point[i]);
              return Math.min(range(variables.get(i)), magnitude < TINY ? 1 : magnitude);
            });
    return new Scaling(
        variables,
        point,
        scale,
        new boolean[point.length],
        Vectors.of(point.length, i -> SHORTEST));
  }

  private static double magnitude(Variable variable, double value) {
    return Math.max(Math.abs(value), Math.abs(variable.start()));
  }

  private static double range(Variable variable) {
    return variable.upper() - variable.lower();
  }

  /**
   * The same with these scales as a measure for later ones, where all outputs may have vanished.
   */
  Scaling anchored() {
    return new Scaling(
        variables,
        origin,
        surveyed,
        felt,
        Vectors.of(floor.length, i -> Math.max(SHORTEST, felt[i] ? ANCHOR * surveyed[i] : 0)));
  }

  /** The scales at another point. One grows with the way that its variable has come. */
  double[] at(double[] point) {
    return Vectors.of(
        point.length,
        i -> {
          Variable variable = variables.get(i);
          double longest = Math.max(surveyed[i], magnitude(variable, point[i]));
          double grown = surveyed[i] + Math.abs(point[i] - origin[i]);
          return Math.min(range(variable), Math.min(grown, longest));
        });
  }

  /**
   * The scales that a survey asks for. Each output gives a variable two length scales: how far it
   * must move to change the output by its own size through the slope, and through the curvature.
   */
  Scaling after(Linearization at, int[] outputs) {
    double[] x = at.point();
    double[] scale = at(x);
    double[] shortest = Vectors.of(x.length, i -> Double.POSITIVE_INFINITY);
    double[] bend = shortest.clone();
    double[] longest = new double[x.length];
    boolean[] answered = new boolean[x.length];
    for (int k : outputs) {
      Gradient gradient = at.jacobian()[k];
      double value = Math.abs(at.values()[k]);
      double terms = value + gradient.absoluteDot(x);
      double size = value + gradient.norm(scale);
      IntConsumer note =
          i -> {
            double bySlope = ratio(terms, gradient.at(i));
            double byCurvature = Math.sqrt(ratio(size, at.diagonals()[k].at(i)));
            double length = Math.min(bySlope, byCurvature);
            if (Double.isFinite(length)) {
              answered[i] = true;
              shortest[i] = Math.min(shortest[i], length);
              longest[i] = Math.max(longest[i], length);
              bend[i] = Math.min(bend[i], byCurvature);
            }
          };
      Arrays.stream(gradient.index()).forEach(note);
      Arrays.stream(at.diagonals()[k].index()).forEach(note);
    }
    double[] chosen =
        Vectors.of(
            x.length,
            i -> {
              Variable variable = variables.get(i);
              double length =
                  answered[i]
                      ? choose(i, x[i], shortest[i], longest[i], bend[i])
                      : Math.max(1, magnitude(variable, x[i]));
              return Math.min(range(variable), length);
            });
    return new Scaling(variables, x, chosen, answered, floor);
  }

  /** Infinite where either is zero, since the output then tells no length. */
  private static double ratio(double size, double derivative) {
    return size > 0 ? size / Math.abs(derivative) : Double.POSITIVE_INFINITY;
  }

  private double choose(int i, double value, double shortest, double longest, double bend) {
    Variable variable = variables.get(i);
    double magnitude = magnitude(variable, value);
    double scale;
    if (magnitude >= 1) {
      scale = Vectors.clamp(shortest, Math.max(1, RESOLVED * Math.abs(value)), magnitude);
    } else if (variable.start() == 0) {
      scale = Vectors.clamp(longest, Math.max(Math.min(1, floor[i]), magnitude), 1);
    } else {
      double raised = magnitude < TINY ? RAISED * longest : Math.min(RAISED * longest, bend);
      scale = Vectors.clamp(raised, magnitude, 1);
    }
    return variable.start() == 0 ? Math.max(scale, RAISED_FROM_ZERO * shortest) : scale;
  }
}
