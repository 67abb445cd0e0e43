package org.atc4j.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

class ParserPropertyTest {
  /** A text with no more brackets than it needs, how tightly it binds, and its value at x = 3. */
  private record Sample(String text, int binding, double value) {
    String at(int place) {
      return binding < place ? "(" + text + ")" : text;
    }
  }

  private static Sample sample(Random random, int depth) {
    if (depth == 0) {
      int digit = random.nextInt(5);
      return digit == 0 ? new Sample("x", 4, 3) : new Sample("" + digit, 4, digit);
    }
    Sample a = sample(random, random.nextInt(depth));
    Sample b = sample(random, random.nextInt(depth));
    return List.of(
            new Sample(a.at(0) + " + " + b.at(1), 0, a.value() + b.value()),
            new Sample(a.at(0) + "-" + b.at(1), 0, a.value() - b.value()),
            new Sample(a.at(1) + "*" + b.at(2), 1, a.value() * b.value()),
            new Sample(a.at(1) + " / " + b.at(2), 1, a.value() / b.value()),
            new Sample("-" + a.at(2), 2, -a.value()),
            new Sample(a.at(4) + "^" + b.at(2), 3, StrictMath.pow(a.value(), b.value())),
            new Sample(
                "max(" + a.text() + ", " + b.text() + ")", 4, Math.max(a.value(), b.value())))
        .get(random.nextInt(7));
  }

  @Property(seed = "1", tries = 2000)
  void aPrintedTreeIsReadBack(@ForAll long seed) {
    Sample sample = sample(new Random(seed), 6);
    assertThat(Double.valueOf(ParserTest.value(Parser.formula(sample.text()))))
        .as(sample.text())
        .isEqualTo(Double.valueOf(sample.value()));
  }

  @Property(seed = "2", tries = 3000)
  void anyTextIsReadOrRefusedWithACaret(
      @ForAll
          @StringLength(max = 12)
          @Chars({
            'x', '1', '.', 'e', '+', '-', '*', '^', '(', ')', ',', '<', '=', ' ', '−', '\n',
            '\ud83d'
          })
          String text) {
    try {
      assertThat(Parser.constraint(text).residual().names())
          .allMatch(name -> text.contains(name.name()));
    } catch (FormulaException refusal) {
      assertThat(refusal.withCaret()).endsWith("^");
    }
  }
}
