package org.atc4j.internal.calls;

/**
 * A model's outputs and their slopes at one point. Nothing changes its arrays.
 *
 * @param point the variables
 * @param values the outputs
 * @param jacobian the slope of each output (row) along each variable (column)
 * @param scale the size of each variable, by which steps are measured; zero if it is fixed
 * @param steps the difference step that gave each column
 * @param noise the absolute rounding error of each output
 * @param removed the second derivatives whose bias has been taken out of the slopes
 */
@SuppressWarnings("ArrayRecordComponent")
public record Linearization(
    double[] point,
    double[] values,
    double[][] jacobian,
    double[] scale,
    double[] steps,
    double[] noise,
    double[][] removed) {

  /** The slopes of one output, for a unit of each variable's scale. */
  public double[] scaledRow(int output) {
    double[] row = new double[scale.length];
    for (int i = 0; i < row.length; i++) {
      row[i] = jacobian[output][i] * scale[i];
    }
    return row;
  }

  /** The most that one output changes when one variable moves by its scale. */
  public double reach(int output) {
    double most = 0;
    for (int i = 0; i < scale.length; i++) {
      most = Math.max(most, Math.abs(jacobian[output][i] * scale[i]));
    }
    return most;
  }

  /** The rounding error in one entry of the Jacobian. */
  public double slopeNoise(int output, int variable) {
    return jacobian[output][variable] == 0 ? 0 : noise[output] / Math.abs(steps[variable]);
  }

  /** The longest difference step, in its variable's scale. */
  public double coarseness() {
    double most = 0;
    for (int i = 0; i < scale.length; i++) {
      most = scale[i] == 0 ? most : Math.max(most, Math.abs(steps[i]) / scale[i]);
    }
    return most;
  }

  /** The scaled distance to another point. */
  public double distanceTo(double[] other) {
    double most = 0;
    for (int i = 0; i < scale.length; i++) {
      most = scale[i] == 0 ? most : Math.max(most, Math.abs(other[i] - point[i]) / scale[i]);
    }
    return most;
  }

  /** The point that a multiple of a scaled step leads to, whatever the bounds. */
  public double[] after(double multiple, double[] step) {
    double[] moved = point.clone();
    for (int i = 0; i < moved.length; i++) {
      moved[i] += multiple * step[i] * scale[i];
    }
    return moved;
  }

  /** The same with other slopes. */
  public Linearization withJacobian(double[][] other) {
    return new Linearization(point, values, other, scale, steps, noise, removed);
  }
}
