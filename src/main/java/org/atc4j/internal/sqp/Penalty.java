package org.atc4j.internal.sqp;

import java.util.List;

/** A convex cost on one output, known in closed form so that only the model is differenced. */
public interface Penalty {
  /** The cost where the output is {@code z}. */
  double value(double z);

  /** Its first derivative. */
  double slope(double z);

  /** Its second derivative. */
  double curvature(double z);

  /** Several penalties on one output. */
  record Sum(List<Penalty> parts) implements Penalty {
    @Override
    public double value(double z) {
      return parts.stream().mapToDouble(part -> part.value(z)).sum();
    }

    @Override
    public double slope(double z) {
      return parts.stream().mapToDouble(part -> part.slope(z)).sum();
    }

    @Override
    public double curvature(double z) {
      return parts.stream().mapToDouble(part -> part.curvature(z)).sum();
    }
  }

  /** price·(z − target) + ½·stiffness·(z − target)². */
  record Quadratic(double target, double price, double stiffness) implements Penalty {
    @Override
    public double value(double z) {
      return (price + stiffness / 2 * (z - target)) * (z - target);
    }

    @Override
    public double slope(double z) {
      return price + stiffness * (z - target);
    }

    @Override
    public double curvature(double z) {
      return stiffness;
    }
  }

  /** Nothing between two limits, and ½·stiffness·(the excess)² beyond them. */
  record Walls(double lower, double upper, double stiffness) implements Penalty {
    private double excess(double z) {
      return Math.max(0, z - upper) + Math.min(0, z - lower);
    }

    @Override
    public double value(double z) {
      return stiffness / 2 * excess(z) * excess(z);
    }

    @Override
    public double slope(double z) {
      return stiffness * excess(z);
    }

    @Override
    public double curvature(double z) {
      return excess(z) == 0 ? 0 : stiffness;
    }
  }
}
