package org.atc4j.internal.solver;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.atc4j.internal.calls.Linearization;
import org.atc4j.internal.calls.Model;
import org.atc4j.internal.calls.Outputs;
import org.atc4j.internal.calls.Role;

/** Scalar summaries of where a solver stands. None calls the model, or depends on the goal. */
public final class Standing {
  private final Position position;
  private final Model model;

  /** A subsystem has one such output, and a merged model one for each part. */
  private final int[] objectives;

  Standing(Position position) {
    this.position = position;
    this.model = position.model();
    objectives =
        IntStream.range(0, model.roles().size())
            .filter(k -> model.roles().get(k) == Role.OBJECTIVE)
            .toArray();
  }

  /** The sum of the objective's terms, each taken as positive. */
  double magnitude() {
    double sum = 0;
    for (int k : objectives) {
      sum += Math.abs(position.here().values()[k]);
    }
    return sum;
  }

  /** How far one constraint is from holding, as a scaled distance; zero for any other output. */
  public double violation(int output) {
    Linearization here = position.here();
    double violation = model.roles().get(output).violation(here.values()[output]);
    return violation <= 8 * here.noise()[output] ? 0 : violation / here.reach(output);
  }

  /** Whether no constraint is further than this from holding. */
  boolean isFeasible(double distance) {
    for (int k = 0; k < model.roles().size(); k++) {
      if (violation(k) > distance) {
        return false;
      }
    }
    return true;
  }

  /** The size of the objective's slopes and curvatures, for a unit of scale. */
  public double size() {
    Linearization here = position.here();
    double size = 0;
    for (int k : objectives) {
      size = Math.max(size, here.reach(k));
      for (int i = 0; i < here.scale().length; i++) {
        size =
            Math.max(
                size,
                Math.abs(position.curvatures().diagonal(k, i)) * here.scale()[i] * here.scale()[i]);
      }
    }
    return size;
  }

  /** The same along the direction in which one output changes, for this much of that output. */
  public double sizeAlong(int output, double change) {
    Linearization here = position.here();
    double[] row = here.scaledRow(output);
    double norm = Vectors.norm(row);
    double[] step = new double[row.length];
    for (int i = 0; i < step.length && norm > 0; i++) {
      step[i] = Math.min(change / norm, 10) * row[i] / norm * here.scale()[i];
    }
    double bend = Vectors.dot(step, position.curvatures().times(Outputs.OBJECTIVE, step));
    return Math.max(
        Math.abs(Vectors.dot(here.jacobian()[Outputs.OBJECTIVE], step)), Math.abs(bend));
  }

  /** The relative error of the model behind some of the variables. */
  public double precision(int firstVariable, int variables) {
    return IntStream.range(firstVariable, firstVariable + variables)
        .mapToDouble(position::precision)
        .max()
        .orElseThrow();
  }

  /** Whether the objective has shown no slope and no curvature. */
  public boolean isAimless() {
    return position.start().reach(Outputs.OBJECTIVE) == 0
        && size() == 0
        && !position.curvatures().isCurved(Outputs.OBJECTIVE);
  }

  /** How far the variables have come, in their first scales. */
  public double distance() {
    return position.start().distanceTo(position.here().point());
  }

  private double distance(int i) {
    double scale = position.start().scale()[i];
    return scale == 0
        ? 0
        : Math.abs(position.here().point()[i] - position.start().point()[i]) / scale;
  }

  /** The variable that has come furthest. */
  public int furthest() {
    return IntStream.range(0, model.variables().size())
        .boxed()
        .max(Comparator.comparingDouble(this::distance))
        .orElseThrow();
  }

  /** Whether a bound, or a constraint that is still slack, lies ahead of the variables that run. */
  public boolean isHeadingForALimit() {
    Linearization here = position.here();
    double[] way = new double[here.point().length];
    for (int i = 0; i < way.length; i++) {
      boolean runs = distance(i) > 0 && distance(i) >= Math.sqrt(distance());
      way[i] = runs ? (here.point()[i] - position.start().point()[i]) / here.scale()[i] : 0;
    }
    var subproblem =
        new Subproblem(here, model.variables(), new Goal(model.roles(), List.of()), false);
    return IntStream.range(0, subproblem.rows().size())
        .filter(p -> subproblem.isBound(p) || subproblem.rows().get(p).offset() < -1e-3)
        .mapToObj(subproblem.rows()::get)
        .anyMatch(row -> Vectors.dot(row.normal(), way) > 0.1 && row.offset() > -1e15);
  }
}
