package org.atc4j.internal.solver;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.atc4j.internal.calls.Failure;
import org.atc4j.internal.calls.Halt;
import org.atc4j.internal.calls.Linearization;
import org.atc4j.internal.calls.Model;
import org.atc4j.internal.calls.Role;
import org.atc4j.model.Optimizer;
import org.atc4j.model.Variable;

/** One goal, as a task for a user's own optimiser. */
record OwnSolve(Model model, Goal goal, Linearization at, double tolerance)
    implements Optimizer.Task {

  /** The optimiser's answer, within the bounds. */
  double[] by(Optimizer optimizer, String subsystem) {
    try {
      return inside(optimizer.minimize(this));
    } catch (Exception | AssertionError | StackOverflowError | LinkageError e) {
      throw new Halt(
          Halt.Reason.MODEL_FAILED,
          "The optimiser of subsystem \""
              + subsystem
              + "\" failed: "
              + Failure.explain(Failure.ofModel(e)));
    }
  }

  @Override
  public double[] start() {
    return at.point().clone();
  }

  @Override
  public double[] lower() {
    return model.variables().stream().mapToDouble(Variable::lower).toArray();
  }

  @Override
  public double[] upper() {
    return model.variables().stream().mapToDouble(Variable::upper).toArray();
  }

  @Override
  public double[] accuracy() {
    return Arrays.stream(at.scale()).map(scale -> tolerance * scale).toArray();
  }

  @Override
  public double cost(double[] point) {
    return model.evaluate(inside(point)).map(goal::cost).orElse(Double.POSITIVE_INFINITY);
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
    Optional<double[]> outputs = model.evaluate(inside(point));
    return IntStream.range(0, model.roles().size())
        .filter(k -> model.roles().get(k) == role)
        .mapToDouble(k -> outputs.map(values -> values[k]).orElse(Double.POSITIVE_INFINITY))
        .toArray();
  }

  private double[] inside(double[] point) {
    if (point.length != at.point().length) {
      throw new IllegalArgumentException(
          "a point needs " + at.point().length + " values, not " + point.length);
    }
    return model.clip(point, at.scale());
  }
}
