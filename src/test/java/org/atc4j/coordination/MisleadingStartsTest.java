package org.atc4j.coordination;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.atc4j.Fixtures.joined;
import static org.atc4j.Fixtures.part;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.ArrayList;
import java.util.List;
import org.atc4j.cli.bench.Variants;
import org.atc4j.model.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Starts and bounds that say nothing true about the size of a variable, or where to go. */
class MisleadingStartsTest {
  private static final List<Coordinator<?>> METHODS =
      List.of(Coordinators.auto(), Coordinators.allInOne());

  static List<Arguments> cases() {
    var cases = new ArrayList<Arguments>();
    for (String box : List.of(" 0 1e6 0", " 0 1e9 0", " 0 1e6 5e5", " 0 1e9 5e8")) {
      cases.add(
          arguments(
              "linear in" + box,
              0.3,
              joined(
                  part("a", "p" + box, "q" + box).minimize("3*p + 2*q").subjectTo("p + q >= 0.4"),
                  part("b", "p" + box, "q" + box).subjectTo("p - 2*q >= 0.1"))));
      cases.add(
          arguments(
              "quadratic in" + box,
              0.02,
              joined(
                  part("a", "p" + box).minimize("1 + 1e4*(p - 0.01)^2"),
                  part("b", "p" + box).minimize("1e4*(p - 0.03)^2"))));
      cases.add(
          arguments(
              "on a circle in" + box,
              0.006,
              joined(
                  part("a", "p" + box, "q" + box).maximize("3*p + 4*q"),
                  part("b", "p" + box, "q" + box).subjectTo("p^2 + q^2 <= 1e-4"))));
    }
    cases.add(
        arguments(
            "tiny, without bounds",
            2e-9,
            joined(part("a", "p 0").minimize("1e9*p"), part("b", "p 0").subjectTo("p >= 2e-9"))));
    cases.add(
        arguments(
            "a start that is all but zero",
            1,
            joined(part("a", "p 1e-17").minimize("1 + (p - 1)^2").subjectTo("p >= 0"))));
    cases.add(
        arguments(
            "a response that is level at the start",
            4,
            joined(
                part("a", "p 0 10 1").minimize("p").subjectTo("p >= 4"),
                part("b", "w 0 5 0", "h 0 5 0").response("p", "w*h"))));
    return cases;
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void theAnswerIsRightRelativeToItsOwnSize(String kind, double optimum, Problem problem) {
    for (Coordinator<?> method : METHODS) {
      Result result = method.solve(Variants.blackBoxes(problem, subsystem -> 0));
      String what = kind + ", " + method + ": " + result.message();
      assertThat(result.converged()).as(what).isTrue();
      assertThat(result.value("a.p")).as(what).isCloseTo(optimum, withinPercentage(0.1));
    }
  }

  @Test
  void aHugeConstantInTheObjectiveHidesNoSlope() {
    Problem problem =
        joined(
            part("a", "p 1").minimize("1e9 + (p - 1)^2"), part("b", "p 1").minimize("2*(p - 4)^2"));
    for (Coordinator<?> method : METHODS) {
      Result result = method.exactDerivatives(false).solve(problem);
      assertThat(result.message()).startsWith("Converged").contains("loosened");
      assertThat(result.value("p")).isCloseTo(3, withinPercentage(0.1));
    }
  }

  @Test
  void whatIsLeftOfAZeroIsNoScaleForTheNextSolve() {
    Problem centred =
        joined(
            part("a", "p 1").minimize("p^2"),
            part("b", "p 1").parameter("aim", 0).minimize("(p - aim)^2"));
    for (Coordinator<?> method : METHODS) {
      Result next = method.startFrom(method.solve(centred)).solve(centred.withParameter("aim", 4));
      assertThat(next.converged()).as(next.message()).isTrue();
      assertThat(next.value("p")).isCloseTo(2, withinPercentage(0.001));
    }
  }

  @Test
  void aStartOnTheBestVertexIsNoSaddle() {
    Problem problem =
        joined(
            part("a", "p 0 5 2", "q 0 5 3").minimize("-p*q"),
            part("b", "p 0 5 2").subjectTo("p <= 2"),
            part("c", "q 0 5 3").subjectTo("q <= 3"));
    Result result = Coordinators.auto().solve(problem);
    assertThat(result.converged()).as(result.message()).isTrue();
    assertThat(result.rounds()).isLessThan(5);
  }
}
