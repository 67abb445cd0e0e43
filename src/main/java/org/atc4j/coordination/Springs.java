package org.atc4j.coordination;

import java.util.List;
import java.util.Optional;
import org.atc4j.internal.calls.Halt;
import org.atc4j.internal.solver.Sensitivity;

/**
 * The subsystems' sensitivities, with each copy tied by a spring to its group's target. The total
 * cost is then a smooth, piecewise quadratic function of the targets, which costs no evaluation.
 */
final class Springs {
  private final Network network;
  private final List<Sensitivity.Spring> springs;

  /** For each copy, its distance from its group's mean and the price that it starts from. */
  private final double[] offsets;

  private final double[] prices;

  /** For each group. */
  private final double[] stiffness;

  private Springs(
      Network network,
      List<Sensitivity.Spring> springs,
      double[] offsets,
      double[] prices,
      double[] stiffness) {
    this.network = network;
    this.springs = springs;
    this.offsets = offsets;
    this.prices = prices;
    this.stiffness = stiffness;
  }

  /** Empty if the stiffness leaves a subsystem's model without a minimum. */
  static Optional<Springs> of(
      Network network,
      List<Sensitivity> sensitivities,
      double[] offsets,
      double[] prices,
      double[] stiffness) {
    return network
        .map(part -> sensitivities.get(part.index).under(part.gather(stiffness)))
        .map(springs -> new Springs(network, springs, offsets, prices, stiffness));
  }

  /** How the subsystems would answer targets that lie this far from their groups' means. */
  Optional<Answers> at(double[] shifts) {
    Halt.ifInterrupted();
    return network.map(part -> answer(part, shifts)).map(byPart -> new Answers(shifts, byPart));
  }

  private Optional<Sensitivity.Answer> answer(Part part, double[] shifts) {
    double[] slopes = new double[part.copies.size()];
    for (int c = 0; c < slopes.length; c++) {
      Copy copy = part.copies.get(c);
      slopes[c] =
          prices[copy.index] + stiffness[copy.group] * (offsets[copy.index] - shifts[copy.group]);
    }
    return springs.get(part.index).answer(slopes);
  }

  /** Every subsystem's answer to one set of targets. */
  final class Answers {
    final double[] shifts;
    final List<Sensitivity.Answer> byPart;

    /** For each copy, its distance from its target and the slope of its penalty there. */
    final double[] gaps = new double[offsets.length];

    final double[] forces = new double[offsets.length];

    /** For each group, the slope of the total cost along its target. */
    final double[] gradient = new double[stiffness.length];

    private Answers(double[] shifts, List<Sensitivity.Answer> byPart) {
      this.shifts = shifts;
      this.byPart = byPart;
      network.parts.forEach(part -> add(part, byPart.get(part.index)));
    }

    private void add(Part part, Sensitivity.Answer answer) {
      for (int c = 0; c < part.copies.size(); c++) {
        Copy copy = part.copies.get(c);
        gaps[copy.index] = offsets[copy.index] - shifts[copy.group] + answer.change(c);
        forces[copy.index] = prices[copy.index] + stiffness[copy.group] * gaps[copy.index];
        gradient[copy.group] -= forces[copy.index];
      }
    }

    /** The second derivatives of the total cost, on the piece where these answers lie. */
    GroupMatrix hessian() {
      GroupMatrix matrix = network.matrix();
      matrix.clear();
      for (Part part : network.parts) {
        double[] own = part.gather(stiffness);
        double[][] compliance = byPart.get(part.index).compliance();
        for (int a = 0; a < own.length; a++) {
          for (int b = 0; b < own.length; b++) {
            matrix.add(part, a, b, own[a] * ((a == b ? 1 : 0) - compliance[a][b] * own[b]));
          }
        }
      }
      return matrix;
    }
  }
}
