package org.atc4j.internal.solver;

import java.util.BitSet;

/**
 * The step that a quadratic program proposes.
 *
 * @param direction the step, in scaled variables
 * @param slope the derivative of the goal's cost along it
 * @param weights the weight of each output in the Lagrangian at the step's end
 * @param multipliers the program's multiplier for each output that is a constraint
 * @param forces its multiplier for each row of the subproblem, bounds included
 * @param active the rows of the subproblem that hold the step back
 */
@SuppressWarnings("ArrayRecordComponent")
record Step(
    Subproblem subproblem,
    ConvexModel model,
    double[] direction,
    double slope,
    double[] weights,
    double[] multipliers,
    double[] forces,
    BitSet active) {

  double length() {
    return Vectors.largest(direction);
  }

  /** The second derivative of the program's objective along the step. */
  double curvature() {
    double[] curvatures = subproblem.goal().termCurvatures(subproblem.at().values());
    double[][] hessian = subproblem.withPenalties(model.hessian(), curvatures);
    return Vectors.dot(direction, Vectors.times(hessian, direction));
  }

  /** Whether the step may be nothing but the rounding error of the differences. */
  boolean isNoise() {
    double doubt = doubt(direction);
    return Math.abs(slope) <= doubt && curvature() <= doubt;
  }

  /** The rounding error in the Lagrangian's slope along a direction. */
  double doubt(double[] along) {
    double[] noise = subproblem.gradientNoise(weights);
    double doubt = 0;
    for (int i = 0; i < noise.length; i++) {
      doubt += Math.abs(along[i]) * noise[i];
    }
    return doubt;
  }
}
