package org.atc4j.internal.solver;

import java.util.ArrayList;
import java.util.List;
import org.atc4j.internal.calls.Linearization;
import org.atc4j.internal.calls.Role;

/**
 * What a local solve minimises: the model's objective plus penalties on some outputs, under the
 * model's constraints.
 *
 * @param roles the outputs' roles, as far as this goal heeds them
 */
public record Goal(List<Role> roles, List<Term> terms) {

  /** A penalty on one output. */
  public record Term(int output, Penalty penalty) {}

  /** The goal of being feasible: the squared violations, each in units of its own slope. */
  static Goal feasibility(List<Role> roles, Linearization at) {
    var terms = new ArrayList<Term>();
    for (int k = 0; k < roles.size(); k++) {
      double unit = at.reach(k) + Math.abs(at.values()[k]);
      if (roles.get(k).isConstraint() && unit > 2 * at.noise()[k]) {
        terms.add(new Term(k, new SquaredViolation(roles.get(k), 1 / (unit * unit))));
      }
    }
    return new Goal(roles.stream().map(role -> Role.RESPONSE).toList(), terms);
  }

  /** The objective and the penalties together. */
  double cost(double[] values) {
    double sum = 0;
    for (int k = 0; k < values.length; k++) {
      sum += roles.get(k) == Role.OBJECTIVE ? values[k] : 0;
    }
    for (Term term : terms) {
      sum += term.penalty().value(values[term.output()]);
    }
    return sum;
  }

  /** The slope of the cost with respect to each output. */
  double[] slopes(double[] values) {
    double[] slopes = new double[values.length];
    for (int k = 0; k < values.length; k++) {
      slopes[k] = roles.get(k) == Role.OBJECTIVE ? 1 : 0;
    }
    for (Term term : terms) {
      slopes[term.output()] += term.penalty().slope(values[term.output()]);
    }
    return slopes;
  }

  double[] termSlopes(double[] values) {
    double[] slopes = new double[terms.size()];
    for (int t = 0; t < slopes.length; t++) {
      slopes[t] = terms.get(t).penalty().slope(values[terms.get(t).output()]);
    }
    return slopes;
  }

  double[] termCurvatures(double[] values) {
    double[] curvatures = new double[terms.size()];
    for (int t = 0; t < curvatures.length; t++) {
      curvatures[t] = terms.get(t).penalty().curvature(values[terms.get(t).output()]);
    }
    return curvatures;
  }

  private record SquaredViolation(Role role, double weight) implements Penalty {
    @Override
    public double value(double z) {
      return slope(z) * z / 2;
    }

    @Override
    public double slope(double z) {
      return curvature(z) * z;
    }

    @Override
    public double curvature(double z) {
      return role.isEquality() || z >= 0 ? weight : 0;
    }
  }
}
