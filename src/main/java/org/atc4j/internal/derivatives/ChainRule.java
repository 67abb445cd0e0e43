package org.atc4j.internal.derivatives;

import java.util.BitSet;
import java.util.function.IntPredicate;
import org.atc4j.internal.calls.Evaluator;
import org.atc4j.internal.calls.Formulas;
import org.atc4j.internal.calls.Outputs;
import org.atc4j.internal.calls.Role;
import org.atc4j.internal.formula.Adjoints;
import org.atc4j.internal.linear.Vectors;

/** Carries gradients and noise from the outputs that are given through the formulas above them. */
final class ChainRule {
  private ChainRule() {}

  /**
   * Fills in the Jacobian and the noise of each used output that is not {@code given}.
   *
   * @return whether all is finite, as it is not for a root at zero
   */
  static boolean complete(
      Evaluator model, IntPredicate given, double[] values, Gradient[] jacobian, double[] noise) {
    Formulas formulas = model.formulas();
    int firstVariable = Outputs.quantity(model.subsystem(), 0);
    var adjoints = new Adjoints(formulas.count());
    double[] slope = new double[model.variables().size()];
    double[] error = new double[slope.length];
    boolean finite = true;
    for (int k : formulas.used()) {
      if (given.test(k)) {
        continue;
      }
      noise[k] = Noise.EPSILON * Math.abs(values[k]);
      if (formulas.role(k) == Role.VARIABLE) {
        jacobian[k] = new Gradient(new int[] {k - firstVariable}, new double[] {1}, new double[1]);
        continue;
      }
      formulas.differentiate(k, values, adjoints);
      noise[k] = Math.max(noise[k], Noise.EPSILON * adjoints.takeRounding());
      var touched = new BitSet();
      for (int input : formulas.inputs(k)) {
        double rounding = Noise.EPSILON * adjoints.magnitude(input);
        double sum = adjoints.take(input);
        double partial = Math.abs(sum) < rounding ? 0 : sum;
        Gradient inner = jacobian[input];
        noise[k] += Double.isFinite(partial) ? Math.abs(partial) * noise[input] : 0;
        for (int e = 0; e < inner.index().length; e++) {
          double term = partial * inner.slope()[e];
          touched.set(inner.index()[e]);
          slope[inner.index()[e]] += term;
          error[inner.index()[e]] +=
              Math.abs(partial) * inner.error()[e] + rounding * Math.abs(inner.slope()[e]);
        }
      }
      int[] index = touched.stream().toArray();
      jacobian[k] = new Gradient(index, Vectors.take(slope, index), Vectors.take(error, index));
      finite &= Double.isFinite(Vectors.norm(jacobian[k].slope()));
    }
    return finite;
  }
}
