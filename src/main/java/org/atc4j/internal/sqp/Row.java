package org.atc4j.internal.sqp;

import org.atc4j.internal.derivatives.Gradient;
import org.atc4j.internal.linear.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * One row of the linearised problem, divided by its scale.
 *
 * @param output the constraint, the penalised output, or one end of a link
 * @param other the end that a link subtracts
 * @param penalty the cost of a penalised output
 * @param gradient by the {@link Unknowns}
 * @param noise a bound on the error of its residual
 */
public record Row(
    Kind kind,
    Output output,
    @Nullable Output other,
    @Nullable Penalty penalty,
    double scale,
    Gradient gradient,
    double noise) {
  /** What is asked of a row. */
  public enum Kind {
    EQUALITY,
    INEQUALITY,
    PENALTY
  }

  /** Its scaled value at an iterate. */
  public double value(Iterate at) {
    return (at.value(output) - (other == null ? 0 : at.value(other))) / scale;
  }

  /** What is left of a residual when noise is given the benefit of the doubt. */
  public double beyondNoise(double residual) {
    return kind == Kind.PENALTY ? residual : residual - Vectors.clamp(residual, -noise, noise);
  }

  /** By how much a residual breaks the row. */
  public double violation(double residual) {
    return switch (kind) {
      case EQUALITY -> Math.abs(residual);
      case INEQUALITY -> Math.max(0, residual);
      case PENALTY -> 0;
    };
  }

  /** The slope of its penalty at an iterate, or zero. */
  double slope(Iterate at) {
    return penalty == null ? 0 : penalty.slope(at.value(output)) * scale;
  }

  /** The curvature of its penalty at an iterate, or zero. */
  double curvature(Iterate at) {
    return penalty == null ? 0 : penalty.curvature(at.value(output)) * scale * scale;
  }
}
