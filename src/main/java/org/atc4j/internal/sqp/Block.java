package org.atc4j.internal.sqp;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.atc4j.internal.calls.Evaluator;
import org.atc4j.internal.calls.Outputs;
import org.atc4j.internal.calls.Role;
import org.atc4j.internal.derivatives.Differentiator;
import org.atc4j.internal.derivatives.Gradient;
import org.atc4j.internal.derivatives.Linearization;
import org.atc4j.internal.linear.SymmetricMatrix;
import org.atc4j.internal.linear.Vectors;
import org.atc4j.model.Variable;
import org.jspecify.annotations.Nullable;

/**
 * One subsystem as the solver sees it: where it stands, and its own scales, Jacobian and Hessians.
 * One thread works on it at a time.
 */
public final class Block {
  /** The most surveys of one point, each with the steps that the one before asked for. */
  private static final int MOST_SURVEYS = 6;

  /** Over a shorter step, in scales, the change in a differenced slope is mostly truncation. */
  private static final double SHORTEST_SECANT = 1e-6;

  private final Evaluator model;
  private final Differentiator differentiator;
  private final Map<Integer, QuasiNewton> hessians = new HashMap<>();
  private Map<Integer, Penalty> penalties = Map.of();
  private Scaling scaling;
  private double[] point;
  private double[] values;
  private double[] scale;

  /** The latest derivatives, which may be from an earlier point. */
  private @Nullable Linearization latest;

  private boolean central;
  private boolean stale;

  /** Calls the model at its start and surveys it there. Throws {@link Halt} if that fails. */
  public static Block begin(Evaluator model, double[] start, boolean exactFormulas) {
    double[] values = model.evaluate(start).orElseThrow(() -> model.failure("at its start"));
    var block =
        new Block(
            model,
            new Differentiator(model, exactFormulas),
            Scaling.guess(model.variables(), start),
            start,
            values);
    if (!block.linearize()) {
      throw model.failure("all round its start");
    }
    block.scaling = block.scaling.anchored();
    return block;
  }

  private Block(
      Evaluator model,
      Differentiator differentiator,
      Scaling scaling,
      double[] point,
      double[] values) {
    this.model = model;
    this.differentiator = differentiator;
    this.scaling = scaling;
    this.point = point;
    this.values = values;
    scale = scaling.at(point);
  }

  /**
   * The same subsystem at the same point, with no penalties, and all its derivatives to measure.
   */
  public Block fork() {
    return new Block(model, differentiator, scaling, point, values);
  }

  /** Takes over what a fork has measured, and differences centrally from now on. */
  public void adopt(Block fork) {
    if (fork.latest != null) {
      scaling = fork.scaling;
      scale = scaling.at(point);
      learn(fork.latest);
    }
    central = true;
  }

  /** Moves to a point whose outputs are known. */
  public void moveTo(double[] newPoint, double[] newValues) {
    point = newPoint;
    values = newValues;
    scale = scaling.at(point);
  }

  /** Sets a cost on some outputs, beside the objective. */
  public void penalize(Map<Integer, Penalty> byOutput) {
    penalties = byOutput;
  }

  /** Drops its Jacobian and Hessians, so that the next derivatives are a survey. */
  public void forget() {
    latest = null;
    hessians.clear();
    central = false;
  }

  /** Measures its scales and its noise again, where it stands. */
  public void resurvey() {
    Block fork = fork();
    if (fork.linearize()) {
      adopt(fork);
    }
  }

  boolean sharpen() {
    stale = !central && !differentiator.isExact();
    central = true;
    return stale;
  }

  boolean isLinearized() {
    return latest != null && !stale && Arrays.equals(latest.point(), point);
  }

  /** Brings the derivatives to the point. False if the model fails all round it. */
  boolean linearize() {
    if (isLinearized()) {
      return true;
    }
    Optional<Linearization> found =
        latest == null
            ? survey()
            : central && !differentiator.isExact()
                ? differentiator.central(point, values, scale)
                : differentiator.forward(point, values, scale, penalties.isEmpty());
    found.ifPresent(this::learn);
    return found.isPresent();
  }

  /** Measures slopes, curvatures and noise, until the steps suit the scales that they show. */
  private Optional<Linearization> survey() {
    int[] outputs =
        Arrays.stream(model.formulas().weighted()).filter(k -> role(k) != Role.VARIABLE).toArray();
    Optional<Linearization> found = Optional.empty();
    for (int pass = 0; pass < MOST_SURVEYS; pass++) {
      Optional<Linearization> next = differentiator.survey(point, values, scale);
      if (next.isEmpty()) {
        break;
      }
      found = next;
      scaling = scaling.after(next.get(), outputs);
      scale = scaling.at(point);
      if (differentiator.suits(next.get(), scale)) {
        break;
      }
    }
    return found;
  }

  private void learn(Linearization next) {
    Linearization before = latest == null ? next : latest;

    double[] step = Vectors.plus(next.point(), -1, before.point());
    boolean telling =
        IntStream.range(0, step.length)
            .anyMatch(i -> Math.abs(step[i]) > SHORTEST_SECANT * scale[i]);
    for (int k : model.formulas().weighted()) {
      QuasiNewton hessian = hessians.get(k);

      if (hessian == null) {
        hessians.put(k, new QuasiNewton(next.diagonals()[k]));
      } else if (telling && role(k) != Role.VARIABLE) {
        hessian.update(step, before.jacobian()[k], next.jacobian()[k], scale);
      }
    }
    latest = next;
    stale = false;
  }

  /** Visits the terms of a weighted sum of the outputs' Hessians. */
  void forEachCurvature(IntToDoubleFunction weights, SymmetricMatrix.EntryAction action) {
    hessians.forEach(
        (k, hessian) -> {
          double weight = weights.applyAsDouble(k);
          if (weight != 0) {
            hessian.forEach((i, j, value) -> action.accept(i, j, weight * value));
          }
        });
  }

  Map<Integer, Penalty> penalties() {
    return penalties;
  }

  /** The objective with some penalties, for some outputs. */
  static double cost(double[] outputs, Map<Integer, Penalty> penalties) {
    double cost = outputs[Outputs.OBJECTIVE];
    for (var penalty : penalties.entrySet()) {
      cost += penalty.getValue().value(outputs[penalty.getKey()]);
    }
    return cost;
  }

  /** For each variable, the size of the objective's slope and curvature over these scales. */
  double[] objectiveSizes(double[] scale) {
    double[] curvature = new double[scale.length];
    forEachCurvature(
        k -> k == Outputs.OBJECTIVE ? 1 : 0, (i, j, value) -> curvature[i] += i == j ? value : 0);
    Gradient slope = derivatives().jacobian()[Outputs.OBJECTIVE];
    return Vectors.of(
        scale.length, i -> (Math.abs(slope.at(i)) + Math.abs(curvature[i]) * scale[i]) * scale[i]);
  }

  /** The most that the objective changes when one variable moves by its scale. */
  public double objectiveSize() {
    return Vectors.norm(objectiveSizes(scale));
  }

  /** The same for any output, as the latest derivatives show it. */
  public double reach(int output) {
    return derivatives().change(output, scale);
  }

  /** Whether the subsystem brings an optimiser of its own. */
  public boolean hasOptimizer() {
    return model.subsystem().handling().optimizer().isPresent();
  }

  /** Whether any output answered a variable at the last survey. */
  boolean feels(int variable) {
    return scaling.felt()[variable];
  }

  /** What calls its model. */
  public Evaluator model() {
    return model;
  }

  /** What gives its derivatives. */
  public Differentiator differentiator() {
    return differentiator;
  }

  /** Its variables. Nothing changes the array. */
  public double[] point() {
    return point;
  }

  /** Its outputs there. Nothing changes the array. */
  public double[] values() {
    return values;
  }

  /** Each variable's scale; zero if it is fixed. */
  public double[] scale() {
    return scale;
  }

  /** Its latest derivatives. */
  public Linearization derivatives() {
    return Objects.requireNonNull(latest);
  }

  /** What an output is. */
  public Role role(int output) {
    return model.formulas().role(output);
  }

  /** The output that repeats a variable. */
  public int outputOf(int variable) {
    return Outputs.quantity(model.subsystem(), variable);
  }

  /** The nearest point within the bounds. */
  public double[] inside(double[] wanted) {
    List<Variable> variables = model.variables();
    return Vectors.of(
        wanted.length,
        i -> Vectors.clamp(wanted[i], variables.get(i).lower(), variables.get(i).upper()));
  }

  /** A variable or response, as {@code subsystem.name}. */
  public String name(int output) {
    return model.subsystem().name() + "." + Outputs.label(model.subsystem(), output);
  }

  @Override
  public String toString() {
    return "subsystem \"" + model.subsystem().name() + "\"";
  }
}
