package org.atc4j.internal.solver;

import java.util.BitSet;
import org.atc4j.internal.calls.Linearization;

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

  /** The part of its length that changes a penalised output. Noise is no reason to skip that. */
  double pull() {
    double most = 0;
    for (double[] row : subproblem.termRows()) {
      most =
          Vectors.largest(row) == 0
              ? most
              : Math.max(most, Math.abs(Vectors.dot(row, direction)) / Vectors.largest(row));
    }
    return most;
  }

  /** The second derivative of the program's objective along the step. */
  double curvature() {
    double[] curvatures = subproblem.goal().termCurvatures(subproblem.at().values());
    double[][] hessian = subproblem.withPenalties(model.hessian(), curvatures);
    return Vectors.dot(direction, Vectors.times(hessian, direction));
  }

  /** Whether the step may be nothing but the rounding error of the differences. */
  boolean isNoise() {
    double doubt = 2 * doubt(direction);
    return -slope <= doubt && curvature() <= doubt;
  }

  /**
   * Whether the step is short for a reason that was measured. Its model's force on each variable
   * must be slight beside that variable's own slopes and second derivatives, or else inferred
   * curvatures are all that hold it back.
   */
  boolean isBorneOut(double[][] bends, double tolerance) {
    Linearization at = subproblem.at();
    double[] forces = Vectors.times(model.hessian(), direction);
    double[] noise = subproblem.gradientNoise(weights);
    for (int i = 0; i < forces.length; i++) {
      double size = 0;
      for (int k = 0; k < weights.length; k++) {
        size +=
            Math.abs(weights[k])
                * (Math.abs(at.jacobian()[k][i]) + Math.abs(bends[k][i]) * at.scale()[i])
                * at.scale()[i];
      }
      if (size > 0 && Math.abs(forces[i]) > Math.min(30 * tolerance, 0.01) * size + 30 * noise[i]) {
        return false;
      }
    }
    return true;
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
