package org.atc4j.coordination;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.atc4j.Fixtures.joined;
import static org.atc4j.Fixtures.part;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import org.atc4j.cli.bench.Variants;
import org.atc4j.model.Problem;
import org.atc4j.model.Subsystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each kind of trouble: alone, linked to another subsystem, and with variables that are fixed. */
class AwkwardTest {
  private static final List<Coordinator<?>> METHODS =
      List.of(Coordinators.auto(), Coordinators.allInOne());

  static List<Arguments> solvable() {
    return List.of(
        arguments(
            "always true",
            4,
            part("s", "p 0", "q 0").minimize("(p - 4)^2 + (q + 1)^2").subjectTo("p - p == 0")),
        arguments(
            "true but for rounding",
            4,
            part("s", "p 0", "q 0")
                .minimize("(p - 4)^2 + (q + 1)^2")
                .subjectTo("sin(p)^2 + cos(p)^2 == 1")),
        arguments("huge gradient", -2, part("s", "p -2 2 0").minimize("1e9*p")),
        arguments(
            "tiny objective",
            3,
            part("s", "p -10 10 1", "q -10 10 1").minimize("1e-16*((p - 3)^2 + 10*(q - p)^2)")),
        arguments(
            "repeated equality",
            2,
            part("s", "p 4", "q -1")
                .minimize("p^2 + 2*q^2")
                .subjectTo("p + q == 3", "2*p + 2*q == 6")),
        arguments(
            "more equalities than variables",
            2,
            part("s", "p 1").minimize("p").subjectTo("p == 2", "2*p == 4", "p^2 == 4")),
        arguments("all fixed", 2, part("s", "p 2 2 2").minimize("p").subjectTo("p <= 3")),
        arguments("beside a maximum", 3 * Math.PI, part("s", "p 3.5 10 6.2834").minimize("cos(p)")),
        arguments("on a maximum", Math.PI, part("s", "p 0 4 0").minimize("cos(p)")),
        arguments("on an inflection", 4, part("s", "p -4 4 0").minimize("-p^3")),
        arguments(
            "on a level corner", 1, part("s", "p 0 1 0", "q 0 1 0", "r 0 1 0").maximize("p*q*r")),
        arguments("on a saddle", 2, part("s", "p 0 2 0", "q -2 2 0").minimize("p*q")),
        arguments(
            "beside a pole",
            2,
            part("s", "p -5 5 -2", "q -1.57 1.57 1.562")
                .minimize("(p - 3)^2 + (tan(q) + 1)^2")
                .subjectTo("p^3 <= 8")),
        arguments(
            "undefined inside the box",
            0.5,
            part("s", "p -10 10 5", "q -10 10 -5").minimize("p^2 + q^2 - log(p - q)")),
        arguments(
            "undefined past a bound", 1, part("s", "p 0 2 2").minimize("(2 - p)^1.5 + 1.5*p")),
        arguments("infinite slope at the start", 1, part("s", "p 0 4 0").minimize("p - 2*sqrt(p)")),
        arguments(
            "constraint level at the start",
            1,
            part("s", "p 0 5 0").minimize("p").subjectTo("p^2 >= 1")),
        arguments("far from the start", 1e11, part("s", "p 1 Infinity 1").minimize("1e22/p + p")),
        arguments(
            "far, on a gentle slope", 1e9, part("s", "p 1 Infinity 1").minimize("p/1e9 - log(p)")),
        arguments(
            "a constraint in tiny units, level at the start",
            7,
            part("s", "p 0 100 0", "q 0 100 0").minimize("p + q").subjectTo("1e-14*p*q >= 49e-14")),
        arguments("stopped only by a distant bound", 1e14, part("s", "p 0 1e14 1").minimize("-p")),
        arguments(
            "linear",
            2,
            part("s", "p 0 4 0", "q 0 6 0").minimize("-3*p - 5*q").subjectTo("3*p + 2*q <= 18")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("solvable")
  void getsTheRightAnswer(String kind, double optimum, Subsystem.Builder awkward) {
    for (Problem problem : settings(awkward)) {
      for (Coordinator<?> method : METHODS) {
        Result result = method.solve(Variants.blackBoxes(problem, subsystem -> 0));
        String what = kind + ", " + method + " with " + problem + ": " + result.message();
        assertThat(result.converged()).as(what).isTrue();
        assertThat(result.value("s.p"))
            .as(what)
            .isCloseTo(optimum, within(1e-3 * Math.max(1, Math.abs(optimum))));
      }
    }
  }

  static List<Arguments> hopeless() {
    return List.of(
        arguments(
            Status.SUBSYSTEM_INFEASIBLE,
            "subsystem \"s\"",
            part("s", "p 0 5 1", "q 0 5 1").minimize("q^2").subjectTo("p + q == 2", "q >= 3")),
        arguments(
            Status.SUBSYSTEM_INFEASIBLE,
            "p^2 + q^2 <= -1",
            part("s", "p 1", "q 1").minimize("q").subjectTo("p^2 + q^2 <= -1")),
        arguments(
            Status.SUBSYSTEM_INFEASIBLE,
            "subsystem \"s\"",
            part("s", "p 1").subjectTo("p == 1", "p == 2", "p^2 == 1")),
        arguments(Status.SUBSYSTEM_INFEASIBLE, "p >= 2", part("s", "p 1 1 1").subjectTo("p >= 2")),
        arguments(Status.UNBOUNDED, ".p", part("s", "p 0").minimize("p")),
        arguments(Status.UNBOUNDED, "s.q", part("s", "p 0", "q 0").minimize("(p - 1)^2 - q")),
        arguments(Status.UNBOUNDED, " has run", part("s", "p 0", "q 0").minimize("p + (q - p)^2")),
        arguments(Status.UNBOUNDED, ".p", part("s", "p 1").minimize("-p^2")),
        arguments(
            Status.UNBOUNDED,
            " has run",
            part("s", "p 0", "q 0").minimize("-p - q").subjectTo("p - q <= 1", "q - p <= 1")),
        arguments(
            Status.MODEL_FAILED,
            "subsystem \"s\" failed at its start",
            part("s", "p -1").minimize("log(p)")));
  }

  @ParameterizedTest(name = "{index} {0}")
  @MethodSource("hopeless")
  void getsTheRightDiagnosis(Status status, String culprit, Subsystem.Builder awkward) {
    for (Problem problem : settings(awkward)) {
      for (Coordinator<?> method : METHODS) {
        Result result = method.solve(problem);
        assertThat(result.status())
            .as(method + " with " + problem + ": " + result.message())
            .isEqualTo(status);
        assertThat(result.message()).contains(culprit);
        assertThat(result.rounds()).isLessThan(60);
      }
    }
  }

  private static List<Problem> settings(Subsystem.Builder awkward) {
    String copy = "p " + awkward.build().variables().get(0).start();
    return List.of(
        joined(awkward),
        joined(awkward, part("other", copy)),
        joined(
            part("other", copy, "held 1 1 1", "own 0").subjectTo("own == held"),
            awkward.build().toBuilder().variable("still", 0, 0, 0)));
  }

  static List<Problem> irreconcilable() {
    return List.of(
        joined(
            part("a", "p -5 5 0").minimize("p^2").subjectTo("p <= 1"),
            part("b", "p -5 5 0").subjectTo("p >= 2")),
        joined(
            part("a", "p 1 1 1").minimize("p"), part("b", "p 2 2 2", "y 1").minimize("(y - p)^2")),
        joined(part("a", "p 0 1 0.5").minimize("p"), part("b", "p 1.001 2 1.5")),
        joined(
            part("a", "x 1").minimize("x^2").response("p", "x^2 + 1"),
            part("b", "p -5 0 -1").minimize("p^2")),
        joined(
            part("a", "p 0", "q 0").minimize("p + 3*q").subjectTo("p^2 + q^2 <= 1"),
            part("b", "p 3", "q 1").subjectTo("(p - 3)^2 + (q - 1)^2 <= 1")));
  }

  @ParameterizedTest
  @MethodSource("irreconcilable")
  void linksThatCannotAgreeAreNamed(Problem problem) {
    for (Coordinator<?> method : METHODS) {
      Result result = method.solve(problem);
      assertThat(result.status()).as(result.message()).isEqualTo(Status.LINKS_INFEASIBLE);
      assertThat(result.message()).contains("a.", "b.");
      assertThat(result.rounds()).isLessThan(60);
    }
  }

  @Test
  void equationSixteenStopsOnLinksThatCannotAgreeButClaimsNothing() {
    Problem problem = irreconcilable().get(0);
    assertThat(
            Coordinators.parallelAlAd()
                .stop(StopRule.inconsistencyChange(1e-4))
                .solve(problem)
                .status())
        .isEqualTo(Status.STOP_RULE_MET);
    assertThat(Coordinators.parallelAlAd().solve(problem).status())
        .isEqualTo(Status.LINKS_INFEASIBLE);
  }

  @Test
  void aPenaltyTooWeakForASubsystemIsDivergence() {
    Problem concave =
        joined(part("a", "x 1").minimize("-5*x^2"), part("b", "x -2 2 1").minimize("x"));
    Result result = Coordinators.alAd().solve(concave);
    assertThat(result.status()).isEqualTo(Status.DIVERGED);
    assertThat(result.message()).contains("a.x");
    assertThat(Coordinators.auto().solve(concave).value("x")).isCloseTo(2, within(1e-5));
  }
}
