package org.atc4j.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpansionTest {
  private static final double[] T = {2, -3, 5, 7};
  private static final Map<String, Integer> SIZES =
      Map.of("x", Elements.SCALAR, "t", T.length, "u", 3, "one", 1, "wide", Elements.MOST);

  private static double[] values(String text) {
    return new Expansion(text, SIZES)
        .formulas().stream()
            .mapToDouble(
                each ->
                    Term.of(
                            Parser.formula(each),
                            name ->
                                new Term.Constant(name.equals("x") ? 3 : T[name.charAt(2) - '0']))
                        .value(new double[0]))
            .toArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "t[1:]; -3 5 7",
        "t[:-1]; 2 -3 5",
        "t[-1]; 7",
        "t[::2]; 2 5",
        "t[::-1]; 7 5 -3 2",
        "t[2:99]; 5 7",
        "t[-2:0:-1]; 5 -3",
        "x - t; 1 6 -2 -4",
        "-t^2; -4 -9 -25 -49",
        "sum(t)*2; 22",
        "1/mean(t[2:])*6; 1",
        "cumsum(t)[1:]; -1 4 11",
        "max(t) - min(t); 10",
        "max(t, x); 3 3 5 7",
        "2^-t[:1]; 0.25",
        "x - sum(t[:2]); 4"
      })
  void worksElementByElement(String text, String expected) {
    assertThat(values(text))
        .containsExactly(
            Arrays.stream(expected.split(" ")).mapToDouble(Double::parseDouble).toArray(),
            within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "t + u; sizes 3 and 4",
        "t*one; sizes 1 and 4",
        "t[4]; size 4",
        "t[-5]; size 4",
        "t[3:1]; no element",
        "x[0]; a scalar",
        "x[:]; a scalar",
        "sum(x); takes a vector",
        "min(x); two or more",
        "v[1]; unknown name",
        "wide - mean(wide); terms",
        "cumsum(wide); terms"
      })
  void namesTheMistake(String text, String cause) {
    assertThatThrownBy(() -> new Expansion(text, SIZES).formulas())
        .isInstanceOf(FormulaException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aScalarFormulaKeepsItsTextAndARangeIsTwoConstraints() {
    assertThat(new Expansion("(x)  ≤ t[0]", SIZES).constraints()).containsExactly("(x)  ≤ t[0]");
    assertThat(new Expansion("0 <= t[:2]/x <= 1", SIZES).constraints())
        .containsExactly("0 <= t[0]/x", "0 <= t[1]/x", "t[0]/x <= 1", "t[1]/x <= 1");
  }

  /** A text whose value is worked out beside it, for each of four elements. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Sample(String text, double[] values) {
    static Sample of(String text, IntToDoubleFunction element) {
      return new Sample(text, IntStream.range(0, T.length).mapToDouble(element).toArray());
    }
  }

  private static Sample sample(Random random, int depth) {
    if (depth == 0) {
      return Sample.of("t", i -> T[i]);
    }
    Sample a = sample(random, random.nextInt(depth));
    Sample b = sample(random, random.nextInt(depth));
    String left = "(" + a.text + ")";
    String right = "(" + b.text + ")";
    return List.of(
            Sample.of(left + " - " + right, i -> a.values[i] - b.values[i]),
            Sample.of(left + "*-" + right, i -> a.values[i] * -b.values[i]),
            Sample.of(
                left + "/(1 + " + right + "^2)",
                i -> a.values[i] / (1 + b.values[i] * b.values[i])),
            Sample.of(left + "[::-1]", i -> a.values[3 - i]),
            Sample.of(left + " - " + right + "[-2]", i -> a.values[i] - b.values[2]),
            Sample.of(left + "*mean" + right, i -> a.values[i] * Arrays.stream(b.values).sum() / 4),
            Sample.of("x - cumsum" + left, i -> 3 - Arrays.stream(a.values, 0, i + 1).sum()),
            Sample.of(
                "hypot(" + a.text + ", max" + right + ")",
                i -> Math.hypot(a.values[i], Arrays.stream(b.values).max().orElseThrow())))
        .get(random.nextInt(8));
  }

  @Property(seed = "3", tries = 1000)
  void anExpandedFormulaHasTheValuesOfItsVectors(@ForAll long seed) {
    Sample sample = sample(new Random(seed), 5);
    assertThat(values(sample.text))
        .as(sample.text)
        .containsExactly(
            sample.values, within(1e-9 * (1 + Arrays.stream(sample.values).map(Math::abs).sum())));
  }

  @Property(seed = "4", tries = 5000)
  void anyTextIsExpandedOrRefusedWithACaret(@ForAll long seed) {
    List<String> words =
        List.of(
            "t", "t", "x", "u", "[", "]", ":", "-", "1", "9", "sum(", "max(", ")", ",", "<=", "*",
            ".", "[1:]");
    var random = new Random(seed);
    String text =
        random
                .ints(random.nextInt(1, 7), 0, words.size())
                .mapToObj(words::get)
                .collect(Collectors.joining())
            + " <= 1";
    try {
      var unused = new Scope(Set.of(), false).constraints(text);
      assertThat(new Expansion(text, SIZES).constraints())
          .isNotEmpty()
          .allMatch(
              each ->
                  Parser.constraint(each)
                      .residual()
                      .names()
                      .allMatch(name -> name.name().matches("x|[tu].[0-3].")));
    } catch (FormulaException refusal) {
      assertThat(refusal.withCaret()).endsWith("^");
    }
  }
}
