package org.atc4j.coordination;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.atc4j.Fixtures.joined;
import static org.atc4j.Fixtures.part;

import java.util.Collection;
import java.util.List;
import org.atc4j.Fixtures;
import org.atc4j.cli.bench.Methods;
import org.atc4j.model.Problem;
import org.atc4j.study.Paper;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EveryMethodTest {
  static Collection<Coordinator<?>> methods() {
    return Methods.all().values();
  }

  static List<Coordinator<?>> sound() {
    return methods().stream().filter(method -> !method.name().startsWith("naive")).toList();
  }

  @ParameterizedTest
  @MethodSource("sound")
  void nearsTheOptimumOfStrictlyConvexProblems(Coordinator<?> method) {
    List<Problem> problems =
        List.of(
            joined(
                part("a", "x -10 10 0").minimize("(x - 1)^2"),
                part("b", "x -10 10 0").minimize("2*(x - 4)^2").subjectTo("x >= 3.5")),
            joined(
                part("a", "x -10 10 0", "y -10 10 0")
                    .minimize("(x - 3)^2 + (y - 3)^2")
                    .subjectTo("x^2 + y^2 <= 4"),
                part("b", "x -10 10 1", "u -10 10 0")
                    .minimize("2*(x + 1)^2 + (u - 2)^2")
                    .subjectTo("u <= x"),
                part("c", "y -10 10 -1").minimize("(y - 5)^2")),
            joined(
                part("a", "x -5 5 0").minimize("exp(x) + x^2"),
                part("b", "x -5 5 0", "u -5 5 0")
                    .minimize("(x - 3)^2 + u^2")
                    .subjectTo("x + u == 4"),
                part("c", "x -5 5 0").minimize("(x + 2)^2")));
    for (Problem problem : problems) {
      Result whole = Coordinators.allInOne().solve(problem);
      assertThat(whole.prices().doubleColumn("price").abs().max()).isGreaterThan(2);
      Result result = method.tolerance(1e-3).threads(1).solve(problem);
      whole
          .values()
          .forEach(
              (name, value) ->
                  assertThat(result.value(name))
                      .as(result.message())
                      .isCloseTo(value, within(2e-2)));
    }
  }

  @ParameterizedTest
  @MethodSource("methods")
  void solvesOneSubsystemWithNoLinks(Coordinator<?> method) {
    Result result =
        method.solve(
            joined(
                part("s", "x 0", "y 0")
                    .maximize("7 - (x - 1)^2 - (y - 2)^2")
                    .subjectTo("x + y <= 1")));
    assertThat(result.converged()).isTrue();
    assertThat(result.objective()).isCloseTo(5, within(1e-6));
    assertThat(result.value("y")).isCloseTo(1, within(1e-5));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void givesTheSameDigitsOnAnyThreadsAndWhenStepped(Coordinator<?> method) {
    Coordinator<?> brief = method.maxRounds(25);
    Result many = brief.solve(Paper.fourteenVariableB());
    Run run = brief.threads(1).start(Paper.fourteenVariableB());
    for (int round = 1; !run.isFinished(); round++) {
      assertThat(run.step().number()).isEqualTo(round);
    }
    Result one = run.finish();
    assertThat(one.values()).isEqualTo(many.values());
    assertThat(one.evaluations()).isEqualTo(many.evaluations());
    assertThat(one.criticalPathEvaluations()).isEqualTo(many.criticalPathEvaluations());
    assertThat(run.step().isLast()).isTrue();
  }

  @ParameterizedTest
  @MethodSource("methods")
  void neverExceedsALimitOnEvaluations(Coordinator<?> method) {
    for (int limit : new int[] {1, 17, 100}) {
      Result result =
          method.exactDerivatives(false).maxEvaluations(limit).solve(Paper.sevenVariableA());
      assertThat(result.status()).isEqualTo(Status.LIMIT_REACHED);
      assertThat(result.evaluations()).isBetween(limit - 10L, (long) limit);
      assertThat(result.message()).contains("maxEvaluations is " + limit);
    }
  }

  @ParameterizedTest
  @MethodSource("sound")
  void findsTheSamePrice(Coordinator<?> method) {
    Result result = method.tolerance(1e-3).solve(Fixtures.twoTeams());
    assertThat(result.prices().doubleColumn("price").get(0)).isCloseTo(-4, within(0.03));
  }
}
