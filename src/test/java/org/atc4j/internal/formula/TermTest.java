package org.atc4j.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TermTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "x*y/(x + y) - -x",
        "x^y^2 + (x - y)^3",
        "sqrt(x)*exp(y)/log(x + 2)",
        "sin(x*y) + cos(x)*tan(y)",
        "asin(x) - acos(y) + atan(x/y)",
        "sinh(x)*cosh(y) + tanh(x/y) + erf(x*y) + log10(x)",
        "atan2(x, -y)*hypot(x, 2*y)",
        "abs(x - y) + min(x, y, 0.5)*max(x^2, y)"
      })
  void theReverseModeAgreesWithDifferences(String text) {
    Term term = Term.of(Parser.formula(text), name -> new Term.Slot(name.equals("x") ? 0 : 1));
    var random = new Random(1);
    for (int trial = 0; trial < 20; trial++) {
      double[] point = random.doubles(2, 0.1, 0.9).toArray();
      var adjoints = new Adjoints(2);
      term.differentiate(point, 1, adjoints);
      for (int i = 0; i < 2; i++) {
        double[] ahead = point.clone();
        double[] behind = point.clone();
        ahead[i] += 1e-6;
        behind[i] -= 1e-6;
        assertThat(adjoints.take(i))
            .isCloseTo((term.value(ahead) - term.value(behind)) / 2e-6, within(1e-7));
      }
    }
  }
}
