package org.atc4j.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * A table of data, which a formula calls like a function. Beyond its first and last points it goes
 * straight on. The points may come in any order. It is immutable.
 */
public final class Curve {
  private final double[] x;
  private final double[] y;
  private final boolean smooth;

  private Curve(double[] x, double[] y, boolean smooth) {
    if (x.length != y.length || x.length < 2) {
      throw new IllegalArgumentException(
          "A table needs two or more points, and as many y as x. It has "
              + x.length
              + " x and "
              + y.length
              + " y.");
    }
    int[] order =
        IntStream.range(0, x.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> x[i]))
            .mapToInt(i -> i)
            .toArray();
    this.x = Arrays.stream(order).mapToDouble(i -> x[i]).toArray();
    this.y = Arrays.stream(order).mapToDouble(i -> y[i]).toArray();
    this.smooth = smooth;
    for (int i = 0; i < x.length; i++) {
      if (!Double.isFinite(x[i]) || !Double.isFinite(y[i])) {
        throw new IllegalArgumentException(
            "A table needs finite numbers, not x = " + x[i] + " and y = " + y[i] + ".");
      } else if (i > 0 && this.x[i] == this.x[i - 1]) {
        throw new IllegalArgumentException(
            "A table has one y for each x, but x = " + this.x[i] + " stands twice.");
      }
    }
  }

  /** The natural cubic spline through the points. */
  public static Curve smooth(double[] x, double[] y) {
    return new Curve(x, y, true);
  }

  /** Straight lines from point to point. */
  public static Curve straight(double[] x, double[] y) {
    return new Curve(x, y, false);
  }

  /** The arguments, in rising order. */
  public double[] x() {
    return x.clone();
  }

  /** The value at each. */
  public double[] y() {
    return y.clone();
  }

  /** Whether it is a spline. */
  public boolean isSmooth() {
    return smooth;
  }
}
