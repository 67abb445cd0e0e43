package org.atc4j.model;

import java.io.Serializable;
import java.util.Map;
import org.atc4j.internal.formula.Elements;

/**
 * A black-box model. It is called only within the variables' bounds. Where it has no answer it may
 * throw or set NaN, and the solver steps back. It is serialised only to run on a cluster.
 */
@FunctionalInterface
public interface Analysis extends Serializable {

  /** Reads the inputs and sets every declared output. */
  void run(Inputs in, Outputs out) throws Exception;

  /** The subsystem's variables and parameters at one point. */
  interface Inputs {
    /** The value of a variable or parameter. */
    double get(String name);

    /** All the variables and then all the parameters, in the order of declaration. */
    Map<String, Double> asMap();

    /** The elements of a vector. */
    default double[] vector(String name) {
      double[] values =
          asMap().entrySet().stream()
              .filter(each -> each.getKey().startsWith(name + "["))
              .mapToDouble(Map.Entry::getValue)
              .toArray();
      return values.length > 0 ? values : new double[] {get(name)};
    }
  }

  /** Where an analysis puts its answers. */
  interface Outputs {
    /** Sets one of the declared outputs. */
    void set(String name, double value);

    /** Sets all the elements of a vector. */
    default void set(String name, double[] values) {
      for (int i = 0; i < values.length; i++) {
        set(Elements.name(name, i), values[i]);
      }
    }

    /**
     * Sets the derivative of an output by a variable, in a subsystem that {@link
     * Subsystem.Builder#suppliesDerivatives supplies them}. One that is not set is zero.
     */
    void setDerivative(String output, String variable, double value);
  }
}
