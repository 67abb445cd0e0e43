package org.atc4j.coordination;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.atc4j.internal.calls.Outputs;
import org.atc4j.model.Subsystem;

/**
 * Where all the subsystems stand after a round.
 *
 * @param prices the multiplier of each link
 * @param gap the largest relative difference between linked values
 * @param imbalance the largest relative sum of the multipliers of a linked quantity
 */
@SuppressWarnings("ArrayRecordComponent")
record Design(List<Local> locals, double[] prices, double gap, double imbalance) {

  /** One subsystem's outputs, with the multiplier of each and whether it is as good as zero. */
  @SuppressWarnings("ArrayRecordComponent")
  record Local(double[] outputs, double[] multipliers, boolean[] tight) {

    static Local of(
        double[] outputs, double[] multipliers, IntToDoubleFunction reach, double tolerance) {
      boolean[] tight = new boolean[outputs.length];
      for (int k = 0; k < tight.length; k++) {
        tight[k] = Math.abs(outputs[k]) <= 10 * tolerance * reach.applyAsDouble(k);
      }
      return new Local(outputs, multipliers, tight);
    }
  }

  static Design of(Balance balance, double tolerance) {
    List<Local> locals =
        balance.network.parts.stream()
            .map(Part::solver)
            .map(
                solver ->
                    Local.of(
                        solver.here().values(),
                        solver.multipliers(),
                        solver.here()::reach,
                        tolerance))
            .toList();
    return new Design(
        locals, balance.network.multipliers(balance.prices), balance.gap, balance.imbalance);
  }

  /** Before any round: the variables at their starts, and nothing else known. */
  static Design start(Network network) {
    List<Local> locals = network.parts.stream().map(Design::start).toList();
    return new Design(locals, unknown(network.ties.size()), Double.NaN, Double.NaN);
  }

  private static Local start(Part part) {
    Subsystem subsystem = part.subsystem;
    int count = part.evaluator.roles().size();
    double[] outputs = unknown(count);
    for (int i = 0; i < part.evaluator.variables().size(); i++) {
      outputs[Outputs.quantity(subsystem, i)] = part.evaluator.variables().get(i).start();
    }
    return new Local(outputs, unknown(count), new boolean[count]);
  }

  private static double[] unknown(int count) {
    double[] values = new double[count];
    Arrays.fill(values, Double.NaN);
    return values;
  }

  double value(Copy copy) {
    return locals.get(copy.part.index).outputs()[copy.output];
  }
}
