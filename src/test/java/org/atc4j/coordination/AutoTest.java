package org.atc4j.coordination;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.atc4j.Fixtures.joined;
import static org.atc4j.Fixtures.part;

import java.util.List;
import java.util.Random;
import org.atc4j.Fixtures;
import org.atc4j.cli.bench.Variants;
import org.atc4j.model.Problem;
import org.atc4j.study.Paper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class AutoTest {
  private static Result solve(Problem problem) {
    return Coordinators.auto().solve(Variants.blackBoxes(problem, subsystem -> 0));
  }

  @Test
  void costsNoMoreThanNotDecomposing() {
    int[] slsqp = {293, 218, 236, 341, 435};
    double product = 1;
    for (int p = 0; p < 5; p++) {
      Result result = solve(Paper.all().get(p));
      assertThat(result.converged()).isTrue();
      assertThat(result.error().orElseThrow()).isLessThan(1e-5);
      assertThat(result.rounds()).isLessThanOrEqualTo(15);
      assertThat(result.evaluations()).isLessThanOrEqualTo(500);
      product *= (double) result.evaluations() / slsqp[p];
    }
    assertThat(Math.pow(product, 0.2)).isLessThanOrEqualTo(1);
  }

  @Test
  void unitsAndStartsDoNotMatter() {
    var random = new Random(7);
    List<Problem> five = Paper.all();
    for (int i = 0; i < 100; i++) {
      for (Problem variant :
          List.of(
              Variants.inOtherUnits(five.get(i % 5), random),
              Variants.fromRandomStart(five.get(i % 5), random))) {
        Result result = solve(variant);
        assertThat(Variants.isRight(result)).as(i + ": " + result.message()).isTrue();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sellar.json", "speed-reducer.json", "two-sections.json"})
  void solvesTheBenchmarks(String file) {
    Result result = solve(Fixtures.example(file));
    assertThat(Variants.isRight(result)).as(result.message()).isTrue();
    assertThat(result.rounds()).isLessThanOrEqualTo(40);
  }

  static List<Problem> engineering() {
    Problem cycle =
        Problem.named("responses in a cycle, without bounds")
            .add(
                part("a", "x 0", "u 0")
                    .minimize("(x - 1)^2 + u^2")
                    .response("y", "x + 2*u + 1")
                    .build())
            .add(
                part("b", "x 0", "u 0")
                    .minimize("(x + 2)^2 + 3*u^2")
                    .response("y", "0.5*x^2 - u")
                    .build())
            .add(
                part("c", "x 0", "u 0")
                    .minimize("exp(x) + (u - 1)^2")
                    .response("y", "sin(x) + u")
                    .build())
            .link("a.y", "b.x")
            .link("b.y", "c.x")
            .link("c.y", "a.x")
            .build();
    Problem ring =
        Problem.named("one variable linked in a ring")
            .add(part("a", "x 0").minimize("(x - 1)^4").build())
            .add(part("b", "x 5").minimize("(x - 2)^2").build())
            .add(part("c", "x -3").minimize("exp(x)").build())
            .link("a.x", "b.x")
            .link("b.x", "c.x")
            .link("c.x", "a.x")
            .build();
    Problem vessel =
        joined(
            part("shell", "R 0.1 5 1", "L 0.1 6 3", "t 1e-3 0.2 0.05")
                .minimize("7850*2*pi*R*L*t")
                .subjectTo("3e6*R/t <= 1.4e8"),
            part("heads", "R 0.1 5 1", "th 1e-3 0.2 0.05")
                .minimize("3*7850*4*pi*R^2*th")
                .subjectTo("3e6*R/(2*th) <= 1.4e8"),
            part("volume", "R 0.1 5 1", "L 0.1 20 3").subjectTo("pi*R^2*L + 4/3*pi*R^3 >= 21"));
    Problem suspension =
        joined(
            part("car", "k 1e4", "m 1", "c 10")
                .minimize(
                    "(sqrt(k/(m + 300))/(2.6*pi) - 1)^2 + (c/(2*sqrt(300*k)) - 0.3)^2 + 0.01*m")
                .subjectTo("k >= 100", "m >= 0"),
            part("coil", "d 2e-3 0.03 0.01", "D 0.05 0.3 0.1", "N 3 30 10")
                .response("k", "7.9e10*d^4/(8*D^3*N)")
                .response("m", "7850*pi^2/4*d^2*D*N")
                .subjectTo("38400*D/(pi*d^3) <= 9e8", "D/d >= 4", "N*d <= 0.15"),
            part("damper", "a 1e-4 5e-3 1e-3", "P 0.01 0.08 0.03")
                .minimize("100*P^2")
                .response("c", "1.6e-3*pi*(P/a)^4"));
    return List.of(cycle, ring, vessel, suspension);
  }

  @ParameterizedTest
  @MethodSource("engineering")
  void agreesWithAllInOneOnOtherShapes(Problem problem) {
    Result result = solve(problem);
    Result whole = Coordinators.allInOne().solve(problem);
    assertThat(result.converged() && whole.converged())
        .as(result.message() + whole.message())
        .isTrue();
    assertThat(result.objective()).isCloseTo(whole.objective(), within(1e-5 * whole.objective()));
    assertThat(result.rounds()).isLessThanOrEqualTo(25);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void twoThousandSubsystemsNeedFewRounds(boolean star) {
    Result result = Coordinators.auto().solve(Variants.many(2000, star));
    assertThat(result.converged()).isTrue();
    assertThat(result.rounds()).isLessThanOrEqualTo(25);
    assertThat(result.constraints().booleanColumn("active").countTrue()).isGreaterThan(1900);
    assertThat(result.prices().doubleColumn("price").abs().median()).isGreaterThan(1);
  }

  @Test
  void aPriceIsWhatAUnitOfSlackIsWorth() {
    Problem tight = Fixtures.example("cantilever.yaml");
    Problem slack =
        Problem.named("slack")
            .add(tight.subsystems().get(0))
            .add(tight.subsystems().get(1).toBuilder().response("more", "inertia + 100").build())
            .share("area")
            .link("frame.inertia", "tube.more")
            .build();
    Result result = Coordinators.auto().solve(tight);
    double gain = result.objective() - Coordinators.auto().solve(slack).objective();
    assertThat(100 * result.prices().doubleColumn("price").get(1))
        .isCloseTo(gain, within(0.01 * gain));
    assertThat(result.constraints().booleanColumn("active").asList()).containsExactly(true, true);
  }
}
