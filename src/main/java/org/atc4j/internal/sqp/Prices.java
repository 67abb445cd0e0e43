package org.atc4j.internal.sqp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.function.ToIntFunction;
import org.atc4j.model.Variable;

/** Turns the rows' multipliers into the weight of each output, with a price on each linked one. */
public final class Prices {
  private Prices() {}

  /**
   * The price of a linked variable is what makes its own block stationary in it. What a group's
   * prices then lack of balance is held by the bounds that its copies rest on.
   */
  public static List<double[]> of(LinearModel linear, double[] multipliers) {
    Nlp nlp = linear.nlp;
    List<double[]> weights = linear.weights(multipliers);
    if (nlp.groups().isEmpty()) {
      return weights;
    }
    var slopes = new ArrayList<double[]>();
    for (int b = 0; b < weights.size(); b++) {
      Block block = nlp.blocks().get(b);
      slopes.add(new double[block.point().length]);
      for (int k : block.model().formulas().weighted()) {
        block.derivatives().jacobian()[k].addTo(slopes.get(b), weights.get(b)[k]);
      }
    }
    for (List<Output> group : nlp.groups()) {
      var byColumn = new HashMap<Integer, List<Output>>();
      group.forEach(
          end ->
              byColumn.computeIfAbsent(linear.unknowns.of(end), j -> new ArrayList<>()).add(end));
      byColumn.remove(-1);
      ToIntFunction<Output> variable = end -> end.index() - nlp.block(end).outputOf(0);
      for (List<Output> twins : byColumn.values()) {
        double excess =
            twins.stream()
                .mapToDouble(end -> slopes.get(end.block())[variable.applyAsInt(end)])
                .sum();
        List<Output> resting =
            twins.stream()
                .filter(
                    end -> {
                      Variable bounds =
                          nlp.block(end).model().variables().get(variable.applyAsInt(end));
                      return linear.here.value(end)
                          == (excess > 0 ? bounds.lower() : bounds.upper());
                    })
                .toList();
        twins.forEach(
            end ->
                weights.get(end.block())[end.index()] -=
                    slopes.get(end.block())[variable.applyAsInt(end)]);
        List<Output> bearers = resting.isEmpty() ? twins : resting;
        bearers.forEach(end -> weights.get(end.block())[end.index()] += excess / bearers.size());
      }
    }
    return weights;
  }
}
