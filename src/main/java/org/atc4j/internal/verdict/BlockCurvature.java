package org.atc4j.internal.verdict;

import java.util.function.IntToDoubleFunction;
import java.util.ArrayList;
import java.util.Arrays;
import org.atc4j.internal.sqp.Block;
import org.atc4j.internal.derivatives.Differentiator;
import org.atc4j.internal.derivatives.Linearization;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.atc4j.internal.calls.Role;
import java.util.stream.Stream;
import org.atc4j.internal.linear.T;
import org.atc4j.model.Variable;
import org.atc4j.internal.linear.Vectors;
/** Measures, by calls, the Hessian of one block's share of the Lagrangian along a basis. */
final class BlockCurvature {
  /** The most directions whose every pair is differenced, at one call a pair. */
  private static final int MOST_PAIRED = 60;

  /** With fewer directions than this, a test of whether they interact saves no calls. */
  private static final int WORTH_A_TEST = 4;

  /** The step for differences of exact slopes, as a multiple of the root of their precision. */
  private static final double SLOPE_STEP = 8;

  /** The furthest that a point lies from the base, in the survey's steps. */
  private static final double REACH = 2;

  /** A curvature so many times the size of the outputs may be a kink between the points. */
  private static final double SHARP = 30;

  /** The length, in the measuring steps and at most in scales, over which it must then persist. */
  private static final double FURTHER = 300;

  private static final double FURTHEST = 0.03;

  /** The share of it that must persist. */
  private static final double PERSISTING = 0.1;

  /** A kink whose cross terms are below this share lies along one variable, and misleads no test. */
  private static final double ALIGNED = 0.01;

  /** The Hessian in the basis's coordinates. */
  final double[][] matrix;

  /** A bound on the error of each of its rows. */
  final double[] doubt;

  /** Whether every entry was measured. */
  boolean whole = true;

  /** Whether the curvature is that of a kink, which says nothing of how far the minimum is. */
  boolean kinked;

  private final Block block;
  private final double[] weights;
  private final int[] outputs;

  /** The move along each vector of the basis, in the variables' units and as a coordinate. */
  private final List<double[]> moves = new ArrayList<>();

  private final double[] lengths;

  /** The block's point, drawn in from the bounds so that every move fits. */
  private final double[] base;

  /** The steps as a share of the scales, which bounds the relative error of truncation. */
  private double share;

  BlockCurvature(Block block, double[] weights, Basis basis, double[] scales) {
    this.block = block;
    this.weights = weights;
    outputs = Arrays.stream(block.model().formulas().weighted()).filter(k -> weights[k] != 0 && block.role(k) != Role.VARIABLE).toArray();
    int t = basis.size();
    matrix = new double[t][t];
    doubt = new double[t];
    lengths = new double[t];
    double[] steps = steps();
    for (double[] vector : basis.vectors()) {
      double[] move = Vectors.of(vector.length, i -> vector[i] * scales[i]);
      int first = Vectors.argMax(move.length, i -> steps[i] == 0 ? 0 : Math.abs(move[i] / steps[i]));
      lengths[moves.size()] = Math.abs(steps[first] / move[first]);
      moves.add(Vectors.times(lengths[moves.size()], move));
    }
    base =
        Vectors.of(
            steps.length,
            i -> {
              Variable variable = block.model().variables().get(i);
              double room = REACH * moves.stream().mapToDouble(move -> Math.abs(move[i])).max().orElse(0);
              return Vectors.clamp(block.point()[i], variable.lower() + room, variable.upper() - room);
            });
  }

  private double[] steps() {
    double[] scale = block.scale();
    Differentiator differentiator = block.differentiator();
    double[] steps =
        differentiator.isExact()
            ? Differentiator.steps(block.point(), scale, SLOPE_STEP * Math.sqrt(differentiator.precision()))
            : block.derivatives().steps();
    share = Vectors.norm(Vectors.of(scale.length, i -> scale[i] == 0 ? 0 : steps[i] / scale[i]));
    return steps;
  }

  BlockCurvature measure() {
    if (outputs.length > 0 && !moves.isEmpty()) {
      if (block.differentiator().isExact()) {
        fromSlopes();
      } else {
        fromValues();
      }
    }
    for (int j = 0; j < lengths.length; j++) {
      for (int k = 0; k < lengths.length; k++) {
        whole &= Double.isFinite(matrix[j][k]);
        matrix[j][k] = Double.isFinite(matrix[j][k]) ? matrix[j][k] / lengths[j] / lengths[k] : 0;
      }
      
      doubt[j] = doubt[j] / lengths[j] / lengths[j] + share * (cross(j) + share * Math.abs(matrix[j][j]));
    }
    kinked = !moves.isEmpty() && isKinked();
    return this;
  }

  private double cross(int j) {
    return Arrays.stream(matrix[j]).map(Math::abs).sum() - Math.abs(matrix[j][j]);
  }

  private boolean isKinked() {
    IntToDoubleFunction oblique = j -> cross(j) > ALIGNED * matrix[j][j] ? matrix[j][j] - doubt[j] : 0;
    int j = Vectors.argMax(lengths.length, oblique);
    Linearization at = block.derivatives();
    double size = Arrays.stream(outputs).mapToDouble(k -> Math.abs(weights[k]) * (Math.abs(at.values()[k]) + at.jacobian()[k].norm(block.scale()))).sum();
    double multiple = Math.min(FURTHER, FURTHEST / share);
    if (!(oblique.applyAsDouble(j) > SHARP * size) || multiple * PERSISTING < 1) {
      return false;
    }
    List<double[]> both = Stream.of(multiple, -multiple).map(t -> Vectors.plus(base, t, moves.get(j))).toList();
    double length = multiple * lengths[j];
    return both.stream().allMatch(point -> Arrays.equals(point, block.inside(point)))
        && Arrays.stream(rises(both)).sum() < PERSISTING * matrix[j][j] * length * length;
  }

  /** Differences of the gradient: one call a direction. */
  private void fromSlopes() {
    int t = moves.size();
    List<double[]> points = Stream.concat(Stream.of(base), moves.stream().map(move -> at(1, move))).toList();
    List<Optional<double[]>> answers = block.model().evaluate(points);
    double[] origin = slopes(base, answers.get(0));
    for (int j = 0; j < t; j++) {
      double[] change = Vectors.plus(slopes(points.get(j + 1), answers.get(j + 1)), -1, origin);
      for (int k = 0; k < t; k++) {
        double half = Vectors.dot(change, moves.get(k)) / 2;
        matrix[j][k] += half;
        matrix[k][j] += half;
      }
      for (int k : outputs) {
        Linearization at = block.derivatives();
        doubt[j] += 2 * Math.abs(weights[k]) * at.jacobian()[k].errorAlong(moves.get(j));
      }
    }
  }

  private double[] slopes(double[] point, Optional<double[]> answer) {
    Optional<Linearization> found = answer.flatMap(values -> block.differentiator().forward(point, values, block.scale()));
    double[] sum = Vectors.of(point.length, i -> found.isPresent() ? 0 : Double.NaN);
    found.ifPresent(at -> Arrays.stream(outputs).forEach(k -> at.jacobian()[k].addTo(sum, weights[k])));
    return sum;
  }

  /** Second differences of the value: two calls a direction, and one for each pair that interact. */
  private void fromValues() {
    int t = moves.size();
    double noise = 4 * Arrays.stream(outputs).mapToDouble(k -> Math.abs(weights[k]) * block.derivatives().noise()[k]).sum();
    double[] ahead = rises(moves.stream().map(move -> at(1, move)).toList());
    boolean byGradient = T.d("one", 1) > 0 && share < 1e-4 && Arrays.equals(base, block.point());
    double[] behind = byGradient ? Vectors.of(t, j -> ahead[j] - 2 * Arrays.stream(outputs).mapToDouble(k -> weights[k] * block.derivatives().jacobian()[k].dot(Vectors.plus(at(1, moves.get(j)), -1, base))).sum()) : rises(moves.stream().map(move -> at(-1, move)).toList());
    for (int j = 0; j < t; j++) {
      matrix[j][j] = ahead[j] + behind[j];
      doubt[j] = noise;
    }
    if (t >= WORTH_A_TEST && isDiagonal(noise)) {
      return;
    }
    whole = t <= MOST_PAIRED;
    for (int j = 1; j < Math.min(t, MOST_PAIRED); j++) {
      double[] one = moves.get(j);
      double[] both = rises(moves.subList(0, j).stream().map(move -> at(1, Vectors.plus(one, 1, move))).toList());
      for (int k = 0; k < j; k++) {
        double cross = both[k] - ahead[j] - ahead[k];
        matrix[j][k] = cross;
        matrix[k][j] = cross;
      }
    }
  }

  /** Whether the diagonal alone foretells the curvature along a random blend of the directions. */
  private boolean isDiagonal(double noise) {
    var random = new Random(1);
    double[] blend = Vectors.of(moves.size(), j -> (random.nextBoolean() ? 1 : -1) * random.nextDouble(1, 2));
    double[] move = new double[base.length];
    double[] longest = new double[base.length];
    for (int j = 0; j < blend.length; j++) {
      for (int i = 0; i < base.length; i++) {
        move[i] += blend[j] * moves.get(j)[i];
        longest[i] = Math.max(longest[i], Math.abs(moves.get(j)[i]));
      }
    }
    double fit = REACH / Math.max(REACH, Vectors.norm(Vectors.of(move.length, i -> longest[i] == 0 ? 0 : move[i] / longest[i])));
    double miss = Arrays.stream(rises(List.of(at(fit, move), at(-fit, move)))).sum();
    double allowed = noise;
    for (int j = 0; j < blend.length; j++) {
      double square = fit * blend[j] * fit * blend[j];
      miss -= square * matrix[j][j];
      allowed += square * (noise + share * share * Math.abs(matrix[j][j])) / Math.sqrt(blend.length);
    }
    return Math.abs(miss) <= allowed;
  }

  private double[] at(double multiple, double[] move) {
    return block.inside(Vectors.plus(base, multiple, move));
  }

  /** By how much the Lagrangian is higher at each point than at the base; NaN if the model fails. */
  private double[] rises(List<double[]> points) {
    Optional<double[]> origin = Arrays.equals(base, block.point()) ? Optional.of(block.values()) : block.model().evaluate(base);
    return block.model().evaluate(points).stream()
        .mapToDouble(
            answer ->
                answer.isEmpty() || origin.isEmpty()
                    ? Double.NaN
                    : Arrays.stream(outputs).mapToDouble(k -> weights[k] * (answer.get()[k] - origin.get()[k])).sum())
        .toArray();
  }
}
