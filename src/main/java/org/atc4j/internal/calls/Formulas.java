package org.atc4j.internal.calls;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.atc4j.internal.formula.Formula;
import org.atc4j.internal.formula.Parser;
import org.atc4j.model.Subsystem;

/** A subsystem's formulas, which turn its variables and its analysis's answer into its outputs. */
final class Formulas {
  private final Subsystem subsystem;
  private final int quantities;
  private final int variables;

  /** The array that formulas read, with the parameters in place after the quantities. */
  private final double[] blank;

  private final List<ToDoubleFunction<double[]>> responses = new ArrayList<>();
  private final List<ToDoubleFunction<double[]>> objectiveAndConstraints = new ArrayList<>();

  Formulas(Subsystem subsystem) {
    this.subsystem = subsystem;
    variables = subsystem.variables().size();
    Map<String, Integer> slots = new HashMap<>();
    subsystem.quantities().forEach(name -> slots.put(name, slots.size()));
    quantities = slots.size();
    blank = new double[quantities + subsystem.parameters().size()];
    subsystem
        .parameters()
        .forEach(
            (name, value) -> {
              blank[slots.size()] = value;
              slots.put(name, slots.size());
            });
    for (String text : subsystem.responses().values()) {
      responses.add(compile(Parser.formula(text), slots));
    }
    Formula objective = Parser.formula(subsystem.objective().orElse("0"));
    objectiveAndConstraints.add(
        compile(subsystem.maximizes() ? new Formula.Negation(objective) : objective, slots));
    for (String text : subsystem.constraints()) {
      objectiveAndConstraints.add(compile(Parser.constraint(text).residual(), slots));
    }
  }

  private static ToDoubleFunction<double[]> compile(Formula formula, Map<String, Integer> slots) {
    return formula.compile(name -> Objects.requireNonNull(slots.get(name), name));
  }

  /** The outputs, laid out as {@link Outputs} says. They need not be finite. */
  double[] outputs(double[] point, double[] answer) {
    double[] values = blank.clone();
    System.arraycopy(point, 0, values, 0, variables);
    System.arraycopy(answer, 0, values, variables, subsystem.outputs().size());
    int next = quantities - responses.size();
    for (var response : responses) {
      values[next++] = response.applyAsDouble(values);
    }
    int formulas = objectiveAndConstraints.size();
    double[] outputs = new double[formulas + quantities];
    for (int k = 0; k < formulas; k++) {
      outputs[k] = objectiveAndConstraints.get(k).applyAsDouble(values);
    }
    System.arraycopy(values, 0, outputs, formulas, quantities);
    return outputs;
  }

  /** Throws if an output is not finite, and blames a response before what merely uses it. */
  double[] requireFinite(double[] outputs) {
    for (int i = 0; i < outputs.length; i++) {
      int k = (objectiveAndConstraints.size() + i) % outputs.length;
      if (!Double.isFinite(outputs[k])) {
        throw new ArithmeticException("\"" + Outputs.label(subsystem, k) + "\" is " + outputs[k]);
      }
    }
    return outputs;
  }

  /** How far each output can be off, if each of the analysis's has its relative error. */
  double[] errors(double[] outputs, double[] precisions) {
    int first = objectiveAndConstraints.size();
    double[] errors = new double[outputs.length];
    for (int a = 0; a < precisions.length; a++) {
      if (precisions[a] > 0) {
        double[] answer = Arrays.copyOfRange(outputs, first + variables, outputs.length);
        answer[a] *= 1 + precisions[a];
        double[] moved = outputs(Arrays.copyOfRange(outputs, first, first + variables), answer);
        for (int k = 0; k < errors.length; k++) {
          errors[k] += Double.isFinite(moved[k]) ? Math.abs(moved[k] - outputs[k]) : 0;
        }
      }
    }
    return errors;
  }
}
