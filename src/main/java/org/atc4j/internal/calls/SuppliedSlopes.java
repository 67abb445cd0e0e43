package org.atc4j.internal.calls;

import java.util.Arrays;
import org.atc4j.model.Subsystem;

/** The answer at one point of an analysis that supplies its own derivatives. */
@SuppressWarnings("ArrayRecordComponent")
record SuppliedSlopes(Subsystem subsystem, double[] base, double[] answer) {

  /**
   * The analysis's outputs at a point close by. Differencing formulas of them is the chain rule.
   */
  double[] extrapolate(double[] point) {
    double[] outputs = Arrays.copyOf(answer, subsystem.outputs().size());
    for (int k = 0; k < outputs.length; k++) {
      for (int i = 0; i < point.length; i++) {
        outputs[k] += answer[slot(k, i)] * (point[i] - base[i]);
      }
    }
    return outputs;
  }

  /**
   * Holds the derivatives against the answer at a point that differs a little in one variable. A
   * wrong one would lead to a wrong design that looks converged.
   */
  void check(double[] point, double[] other, double precision) {
    int i = Arrays.mismatch(point, base);
    for (int k = 0; i >= 0 && k < subsystem.outputs().size(); k++) {
      double step = point[i] - base[i];
      double here = answer[slot(k, i)];
      double there = other[slot(k, i)];
      double measured = (other[k] - answer[k]) / step;
      double terms = Math.abs(answer[k]) + Math.abs(other[k]);
      for (int j = 0; j < base.length; j++) {
        terms += Math.abs(answer[slot(k, j)] * base[j]);
      }
      double noise = Math.max(2 * precision, 1e-9) * terms / Math.abs(step);
      if (Math.abs(measured - (here + there) / 2)
          > Math.abs(there - here) + 1e-3 * Math.abs(here) + noise) {
        throw new Halt(
            Halt.Reason.MODEL_FAILED,
            "Subsystem \""
                + subsystem.name()
                + "\" gives "
                + here
                + " as the derivative of \""
                + subsystem.outputs().get(k)
                + "\" by \""
                + subsystem.variables().get(i).name()
                + "\" at "
                + Arrays.toString(base)
                + ", but its values change at a rate of "
                + measured
                + ". Mend the derivative, or state the model's precision.");
      }
    }
  }

  private int slot(int output, int variable) {
    return subsystem.outputs().size() + output * base.length + variable;
  }
}
