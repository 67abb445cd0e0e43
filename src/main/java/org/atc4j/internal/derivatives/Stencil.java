package org.atc4j.internal.derivatives;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.atc4j.internal.calls.Evaluator;
import org.atc4j.model.Variable;

/**
 * A model's outputs at points that each differ from a base in one variable, inside the bounds.
 *
 * @param steps the move of each variable; zero where there is no answer
 * @param values the outputs after each move; those at the base where there is none
 */
@SuppressWarnings("ArrayRecordComponent")
record Stencil(double[] steps, double[][] values) {
  /** No points at all. */
  static Stencil none(int variables, double[] base) {
    double[][] values = new double[variables][];
    Arrays.fill(values, base);
    return new Stencil(new double[variables], values);
  }

  /** Tries each multiple of the wanted steps in turn, until one is in bounds and gets an answer. */
  static Stencil take(
      Evaluator model, double[] point, double[] base, double[] wanted, double[] multiples) {
    Stencil stencil = none(point.length, base);
    for (double multiple : multiples) {
      var open = new ArrayList<Integer>();
      var trials = new ArrayList<double[]>();
      for (int i = 0; i < point.length; i++) {
        double moved = point[i] + multiple * wanted[i];
        Variable variable = model.variables().get(i);
        boolean inside = moved >= variable.lower() && moved <= variable.upper();
        if (stencil.steps[i] == 0 && moved != point[i] && inside) {
          double[] trial = point.clone();
          trial[i] = moved;
          open.add(i);
          trials.add(trial);
        }
      }
      List<Optional<double[]>> answers = trials.isEmpty() ? List.of() : model.evaluate(trials);
      for (int t = 0; t < answers.size(); t++) {
        int i = open.get(t);
        if (answers.get(t).isPresent()) {
          stencil.steps[i] = trials.get(t)[i] - point[i];
          stencil.values[i] = answers.get(t).get();
        }
      }
    }
    return stencil;
  }
}
