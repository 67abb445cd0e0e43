package org.atc4j.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.atc4j.internal.formula.Constraint;
import org.atc4j.internal.formula.Constraint.Relation;
import org.atc4j.internal.formula.Formula;
import org.atc4j.internal.linear.Vectors;
import org.atc4j.model.Curve;

/** An abs, a min, a max or a straight table: a function that is smooth on each of its branches. */
sealed interface Kink {
  /**
   * Where a branch ends.
   *
   * @param inside what holds while the branch is the true one
   * @param jump beyond it, the true value less the branch's, for each unit of violation
   */
  record Border(Constraint inside, int neighbour, double jump) {}

  /** The branch that is the true one, where the operands have these values. */
  int branchAt(double[] operands);

  /** One branch, as a formula of the operands. */
  Formula branch(int branch, List<Formula> operands);

  /** That branch's borders. */
  List<Border> borders(int branch, List<Formula> operands);

  /** What a part of a formula is, if it is a kink. */
  static Optional<Kink> of(Formula formula, Map<String, Curve> tables) {
    if (formula instanceof Formula.Call call) {
      return switch (call.function()) {
        case ABS -> Optional.of(new Absolute());
        case MAX -> Optional.of(new Extreme(1));
        case MIN -> Optional.of(new Extreme(-1));
        default -> Optional.empty();
      };
    }
    return Optional.ofNullable(
            formula instanceof Formula.Lookup lookup ? tables.get(lookup.table()) : null)
        .filter(curve -> !curve.isSmooth())
        .map(curve -> new Polyline(curve.x(), curve.y()));
  }

  /** Branch 0 is the operand, and branch 1 its negative. */
  record Absolute() implements Kink {
    @Override
    public int branchAt(double[] operands) {
      return operands[0] < 0 ? 1 : 0;
    }

    @Override
    public Formula branch(int branch, List<Formula> operands) {
      return branch == 0 ? operands.get(0) : new Formula.Negation(operands.get(0));
    }

    @Override
    public List<Border> borders(int branch, List<Formula> operands) {
      return List.of(
          new Border(
              new Constraint(
                  operands.get(0),
                  branch == 0 ? Relation.AT_LEAST : Relation.AT_MOST,
                  Formula.of(0)),
              1 - branch,
              2));
    }
  }

  /** With a sign of 1 the largest operand, and with −1 the least. */
  record Extreme(int sign) implements Kink {
    @Override
    public int branchAt(double[] operands) {
      return Math.max(0, Vectors.argMax(operands.length, i -> sign * operands[i]));
    }

    @Override
    public Formula branch(int branch, List<Formula> operands) {
      return operands.get(branch);
    }

    @Override
    public List<Border> borders(int branch, List<Formula> operands) {
      Relation relation = sign > 0 ? Relation.AT_MOST : Relation.AT_LEAST;
      return IntStream.range(0, operands.size())
          .filter(other -> other != branch)
          .mapToObj(
              other ->
                  new Border(
                      new Constraint(operands.get(other), relation, operands.get(branch)),
                      other,
                      sign))
          .toList();
    }
  }

  /** A branch is the line from one point to the next. The first and the last have no end. */
  @SuppressWarnings("ArrayRecordComponent")
  record Polyline(double[] x, double[] y) implements Kink {
    private double slope(int piece) {
      return (y[piece + 1] - y[piece]) / (x[piece + 1] - x[piece]);
    }

    @Override
    public int branchAt(double[] operands) {
      return (int) Arrays.stream(x, 1, x.length - 1).filter(knot -> knot <= operands[0]).count();
    }

    @Override
    public Formula branch(int piece, List<Formula> operands) {
      Formula along = new Formula.Chain(List.of(operands.get(0), Formula.of(x[piece])), "-");
      return new Formula.Chain(
          List.of(
              Formula.of(y[piece]),
              new Formula.Chain(List.of(Formula.of(slope(piece)), along), "*")),
          "+");
    }

    @Override
    public List<Border> borders(int piece, List<Formula> operands) {
      var borders = new ArrayList<Border>();
      if (piece > 0) {
        borders.add(
            new Border(
                new Constraint(operands.get(0), Relation.AT_LEAST, Formula.of(x[piece])),
                piece - 1,
                slope(piece) - slope(piece - 1)));
      }
      if (piece < x.length - 2) {
        borders.add(
            new Border(
                new Constraint(operands.get(0), Relation.AT_MOST, Formula.of(x[piece + 1])),
                piece + 1,
                slope(piece + 1) - slope(piece)));
      }
      return borders;
    }
  }
}
