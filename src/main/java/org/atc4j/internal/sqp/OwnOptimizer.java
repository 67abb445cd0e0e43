package org.atc4j.internal.sqp;

import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.atc4j.internal.calls.Failure;
import org.atc4j.internal.calls.Halt;
import org.atc4j.internal.calls.Role;
import org.atc4j.internal.linear.Vectors;
import org.atc4j.model.Optimizer;
import org.atc4j.model.Variable;

/**
 * One block under some penalties, as a task for a user's own optimiser.
 *
 * @param tolerance the accuracy that is asked for, in scales
 */
public record OwnOptimizer(Block block, Map<Integer, Penalty> penalties, double tolerance)
    implements Optimizer.Task {
  /** The optimiser's answer, within the bounds. */
  public double[] solve() {
    Optimizer optimizer = block.model().subsystem().handling().optimizer().orElseThrow();
    try {
      return inside(optimizer.minimize(this));
    } catch (Exception | AssertionError | StackOverflowError | LinkageError e) {
      throw new Halt(
          Halt.Reason.MODEL_FAILED,
          "The optimiser of " + block + " failed: " + Failure.explain(Failure.ofModel(e)));
    }
  }

  @Override
  public double[] start() {
    return block.point().clone();
  }

  @Override
  public double[] lower() {
    return block.model().variables().stream().mapToDouble(Variable::lower).toArray();
  }

  @Override
  public double[] upper() {
    return block.model().variables().stream().mapToDouble(Variable::upper).toArray();
  }

  @Override
  public double[] accuracy() {
    return Vectors.times(tolerance, block.scale());
  }

  @Override
  public double cost(double[] point) {
    return block
        .model()
        .evaluate(inside(point))
        .map(values -> Block.cost(values, penalties))
        .orElse(Double.POSITIVE_INFINITY);
  }

  @Override
  public double[] inequalities(double[] point) {
    return constraints(point, Role.INEQUALITY);
  }

  @Override
  public double[] equalities(double[] point) {
    return constraints(point, Role.EQUALITY);
  }

  private double[] constraints(double[] point, Role role) {
    Optional<double[]> outputs = block.model().evaluate(inside(point));
    return IntStream.range(0, block.model().formulas().count())
        .filter(k -> block.role(k) == role)
        .mapToDouble(k -> outputs.map(values -> values[k]).orElse(Double.POSITIVE_INFINITY))
        .toArray();
  }

  private double[] inside(double[] point) {
    if (point.length != block.point().length) {
      throw new IllegalArgumentException(
          "a point needs " + block.point().length + " values, not " + point.length);
    }
    return block.inside(point);
  }
}
