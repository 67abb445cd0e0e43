package org.atc4j.internal.calls;

import java.util.List;
import java.util.Optional;
import org.atc4j.model.Variable;

/** A function from a box of variables to a vector of outputs, as the solver sees it. */
public interface Model {

  /** The variables, with their bounds and starts. */
  List<Variable> variables();

  /**
   * A variable's start as it was declared, which hints at its size where a solve starts elsewhere.
   */
  double declaredStart(int variable);

  /** What each output is for. */
  List<Role> roles();

  /** The index of the subsystem that has a variable, among those of this model. */
  int part(int variable);

  /** Whether an output bears on the objective, a constraint or a link. */
  boolean isHeeded(int output);

  /** The relative error of the part of the model that one variable feeds. */
  double precision(int variable);

  /** Whether the slopes along one variable come with each evaluation. */
  boolean suppliesSlopes(int variable);

  /** Whether a black box lies behind one variable, and nothing is known of its precision. */
  boolean isUnproven(int variable);

  /** The absolute error of each of these outputs, beyond the rounding of doubles. */
  double[] errors(double[] outputs);

  /** Whether the evaluations so far show the model to be less precise than it was taken for. */
  boolean provesCoarser();

  /** Why points that each differ from a base in one variable are evaluated. */
  enum Purpose {
    /** For slopes, so that supplied ones may stand in for the calls. */
    SLOPES,
    /** For curvatures, near enough to check supplied slopes on the way. */
    CURVATURES,
    /** For the values themselves. */
    VALUES
  }

  /** The outputs at each of some independent points: all finite, or empty if there are none. */
  List<Optional<double[]>> evaluate(List<double[]> points, double[] base, Purpose purpose);

  /** The outputs at one point. */
  default Optional<double[]> evaluate(double[] point) {
    return evaluate(List.of(point), point, Purpose.VALUES).get(0);
  }

  /** What to throw when there is no way round the latest failure, which came {@code where}. */
  Halt failure(String where);

  /** The nearest point within the bounds. What misses a bound only by rounding is put on it. */
  default double[] clip(double[] point, double[] scale) {
    double[] inside = point.clone();
    for (int i = 0; i < inside.length; i++) {
      Variable variable = variables().get(i);
      double rounding = 1e-14 * scale[i];
      if (point[i] <= variable.lower() + rounding) {
        inside[i] = variable.lower();
      } else if (point[i] >= variable.upper() - rounding) {
        inside[i] = variable.upper();
      }
      inside[i] += 0.0; // Turns a negative zero into the same point as zero.
    }
    return inside;
  }
}
