package org.atc4j.internal.verdict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.atc4j.internal.linear.Vectors;
import org.atc4j.internal.sqp.Iterate;
import org.atc4j.internal.sqp.LinearModel;
import org.atc4j.internal.sqp.Merit;
import org.atc4j.internal.sqp.Output;
import org.atc4j.internal.sqp.Plan;
import org.atc4j.internal.sqp.QuadraticModel;
import org.atc4j.internal.sqp.Step;
import org.atc4j.internal.sqp.WorkingSet;

/**
 * Looks for a lower point where slopes and curvatures cannot rule one out: past an inflection, down
 * a saddle, or along a variable that seems to do nothing.
 */
final class Poll {
  /** The lengths, in scales, along a direction that is level or bends down. */
  private static final double[] LONG = {1, 0.1, 0.01};

  /**
   * The length along one that bends up, which only a point of inflection would show to be lower.
   */
  private static final double[] SHORT = {3e-3};

  /** A slope below this share of the terms that balance in it is level. */
  private static final double LEVEL = 1e-9;

  private static final int INVERSE_ITERATIONS = 3;
  private static final int MOST_CORRECTIONS = 4;

  /** The most times that a direction is found again, with what blocked the last one held fast. */
  private static final int MOST_FACES = 4;

  /** By how much more than the search a poll minds a violation, so that it gains nothing by one. */
  private static final double STRICTNESS = 100;

  private final Plan newton;
  private final LinearModel linear;
  private final Merit merit;
  private final Curvature curvature;
  private final Step active;

  /** Whether the softest direction was level, to within the doubt. */
  boolean level;

  /** The unknowns that no output answers, over a difference step. */
  final List<Output> dead = new ArrayList<>();

  Poll(Plan newton, Step active, Curvature curvature) {
    this.newton = newton;
    this.active = active;
    this.curvature = curvature;
    linear = newton.linear();
    merit = new Merit(linear, STRICTNESS * newton.merit().weight());
  }

  Optional<Iterate> find() {
    BitSet unfelt = unfelt();
    var working =
        new WorkingSet(
            (BitSet) active.working().rows().clone(), (BitSet) active.working().columns().clone());
    working.columns().or(unfelt);
    for (int face = 0; face < MOST_FACES; face++) {
      double[] direction = softest(working);
      if (Vectors.norm(direction) == 0) {
        break;
      }
      boolean rises = curvature.rises(direction);
      level |= !rises;
      if (rises && isQuadratic(direction)) {
        break;
      }
      Optional<Iterate> lower =
          along(direction, rises ? SHORT : LONG, TangentSpace.euclidean(linear, working));
      if (lower.isPresent()) {
        return lower;
      }
      if (rises || !hold(direction, working)) {
        break;
      }
    }
    return unfelt.isEmpty() ? Optional.empty() : alongUnfelt(unfelt);
  }

  /** Whether one side rises as the curvature foretells, so that the other cannot hide a fall. */
  private boolean isQuadratic(double[] direction) {
    double[] move = Vectors.times(SHORT[0], direction);
    double[] y = active.multipliers();
    double foretold = Vectors.dot(move, curvature.hessian().times(move)) / 2;
    return Arrays.equals(move, linear.unknowns.inside(move))
        && linear
            .evaluate(move)
            .map(at -> -lagrangianFall(at) - Vectors.dot(linear.slope(y), move))
            .filter(rise -> Math.abs(rise - foretold) < foretold / 2)
            .isPresent();
  }

  private double lagrangianFall(Iterate at) {
    return merit.costDecrease(at)
        - Vectors.dot(
            active.multipliers(),
            Vectors.plus(linear.residuals(at), -1, linear.residuals(linear.here)));
  }

  private BitSet unfelt() {
    var unfelt = new BitSet();
    double[] bends = curvature.hessian().absoluteTimes(Vectors.of(linear.unknowns.size(), j -> 1));
    IntStream.range(0, linear.unknowns.size())
        .filter(j -> linear.unknowns.scale(j) > 0 && !linear.unknowns.isFelt(j) && bends[j] == 0)
        .forEach(unfelt::set);
    linear.rows.forEach(row -> Arrays.stream(row.gradient().index()).forEach(unfelt::clear));
    return unfelt;
  }

  /** Inverse iteration with the Hessian made just convex, which ends near its least curvature. */
  private double[] softest(WorkingSet working) {
    int n = linear.unknowns.size();
    var random = new Random(1);
    double[] direction =
        TangentSpace.euclidean(linear, working)
            .solve(Vectors.of(n, j -> linear.unit() * random.nextGaussian()));
    if (!(Vectors.norm(direction) > Basis.RANK)) {
      return new double[n];
    }
    double[] shift =
        new QuadraticModel(
                linear,
                curvature.hessian(),
                curvature.doubt(),
                new Step(active.move(), active.multipliers(), working))
            .shift();
    var space = new TangentSpace(linear, working, curvature.hessian(), shift);
    for (int pass = 0; pass < INVERSE_ITERATIONS; pass++) {
      double[] last = direction;
      double[] next = space.solve(Vectors.of(n, j -> shift[j] * last[j]));
      direction =
          Vectors.norm(next) > 0 && Double.isFinite(Vectors.norm(next))
              ? Vectors.times(1 / Vectors.norm(next), next)
              : last;
    }
    return direction;
  }

  /** Holds fast what blocks a direction, taken with the sign that is blocked less. */
  private boolean hold(double[] direction, WorkingSet working) {
    WorkingSet ahead = blockers(direction, working);
    WorkingSet behind = blockers(Vectors.times(-1, direction), working);
    WorkingSet fewer =
        count(behind) == 0 || (count(ahead) > 0 && count(ahead) <= count(behind)) ? ahead : behind;
    working.rows().or(fewer.rows());
    working.columns().or(fewer.columns());
    return count(fewer) > 0;
  }

  private static int count(WorkingSet set) {
    return set.rows().cardinality() + set.columns().cardinality();
  }

  private WorkingSet blockers(double[] direction, WorkingSet working) {
    double[] move = Vectors.times(SHORT[0], direction);
    double[] inside = linear.unknowns.inside(move);
    double[] after = Vectors.plus(linear.residuals(linear.here), 1, linear.times(move));
    var blockers = new WorkingSet(new BitSet(), new BitSet());
    IntStream.range(0, move.length)
        .filter(j -> inside[j] != move[j])
        .forEach(blockers.columns()::set);
    IntStream.range(0, after.length)
        .filter(r -> !working.rows().get(r) && after[r] > 0)
        .forEach(blockers.rows()::set);
    return blockers;
  }

  private Optional<Iterate> alongUnfelt(BitSet unfelt) {
    var random = new Random(1);
    double[] direction =
        Vectors.of(linear.unknowns.size(), j -> unfelt.get(j) ? random.nextDouble(0.5, 1) : 0);
    unfelt.stream().forEach(j -> dead.add(linear.unknowns.owner(j)));
    return along(direction, LONG, TangentSpace.euclidean(linear, active.working()));
  }

  private Optional<Iterate> along(double[] direction, double[] lengths, TangentSpace space) {
    for (double length : lengths) {
      for (int sign = 1; sign >= -1; sign -= 2) {
        Optional<Iterate> lower =
            lowerAt(linear.unknowns.inside(Vectors.times(sign * length, direction)), space);
        if (lower.isPresent()) {
          return lower;
        }
      }
    }
    return Optional.empty();
  }

  /** The point after a move, brought back to the working set, if it is lower beyond doubt. */
  private Optional<Iterate> lowerAt(double[] first, TangentSpace space) {
    double[] y = active.multipliers();
    double[] move = first;
    double terms = Vectors.dot(linear.sizes(y), Vectors.abs(first));
    double allowed = 2 * merit.noise(y) + 2 * Math.max(0, newton.predicted()) + LEVEL * terms;

    for (int done = 0; done <= MOST_CORRECTIONS; done++) {
      Optional<Iterate> trial = linear.evaluate(move);
      if (trial.isEmpty()) {
        break;
      }

      double fall = merit.costDecrease(trial.get());
      if (lagrangianFall(trial.get()) <= allowed) {
        break; // Not even the Lagrangian falls.
      }
      if (fall
              - merit.weight()
                  * Math.max(0, merit.violation(trial.get()) - merit.violation(linear.here))
          > allowed) {
        return trial;
      }
      move = linear.unknowns.inside(Vectors.plus(move, 1, space.correction(trial.get())));
    }
    return Optional.empty();
  }
}
