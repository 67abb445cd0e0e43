package org.atc4j.coordination;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.atc4j.Fixtures.joined;
import static org.atc4j.Fixtures.part;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.atc4j.model.Curve;
import org.atc4j.model.Problem;
import org.atc4j.model.Subsystem;
import org.atc4j.study.Evaluation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Formulas with abs, min, max and straight tables. */
class KinksTest {
  static List<Coordinator<?>> methods() {
    return List.of(
        Coordinators.auto(),
        Coordinators.allInOne(),
        Coordinators.alAd().scaled(),
        Coordinators.parallelAlAd().scaled());
  }

  private static Result solved(Coordinator<?> method, Problem problem) {
    Result result = method.solve(problem);
    assertThat(result.converged()).as(result.message()).isTrue();
    return result;
  }

  @ParameterizedTest
  @MethodSource("methods")
  void leavesATieAtTheStart(Coordinator<?> method) {
    Result result =
        solved(
            method,
            joined(part("s", "p 1 10 1", "q 1 10 1").minimize("max(10/p, 10/q) + 0.1*(p + q)")));
    assertThat(result.objective()).isCloseTo(Math.sqrt(8), within(1e-6));
    assertThat(result.constraints().isEmpty()).isTrue();
  }

  @ParameterizedTest
  @MethodSource("methods")
  void endsOnAKinkThatHoldsTheOptimum(Coordinator<?> method) {
    Result result =
        solved(
            method,
            joined(
                part("s", "p -5 5 3", "q -5 5 -2")
                    .minimize("max((p - 1)^2 + q^2, (p + 1)^2 + (q - 2)^2)")));
    assertThat(new double[] {result.value("p"), result.value("q")})
        .containsExactly(new double[] {0, 1}, within(1e-5));
    assertThat(result.rounds()).isLessThan(30);
  }

  /** Neither copy can cross its kink while the other keeps to its own side. */
  @ParameterizedTest
  @MethodSource("methods")
  void crossesKinksThatCoincideInTwoSubsystems(Coordinator<?> method) {
    for (double pull : new double[] {-3, -1, 1, 3}) {
      Result result =
          solved(
              method,
              joined(
                  part("a", "x -5 5 0").minimize("abs(x) + x^2/2"),
                  part("b", "x -5 5 0").minimize("abs(-x) - " + pull + "*x")));
      assertThat(result.value("x"))
          .isCloseTo(Math.signum(pull) * Math.max(0, Math.abs(pull) - 2), within(1e-4));
    }
  }

  @ParameterizedTest
  @MethodSource("methods")
  void findsTheKnotOfAStraightTable(Coordinator<?> method) {
    var drag = Curve.straight(new double[] {0, 10, 20, 30, 40}, new double[] {0, 5, 12, 30, 70});
    Result result =
        solved(
            method,
            joined(
                part("air", "v 0 40 39").table("drag", drag).minimize("drag(v)"),
                part("trip", "v 0 40 1").minimize("-v")));
    assertThat(result.value("v")).isCloseTo(20, within(1e-4));
  }

  @Test
  void aRidgeIsNoMinimum() {
    Result result =
        solved(
            Coordinators.auto(),
            joined(
                part("s", "x -2 2 0", "y -2 2 0").minimize("x^2 + y^2 + min(x, 0) - max(0, y)")));
    assertThat(result.objective()).isCloseTo(-0.5, within(1e-6));
  }

  @Test
  void aKinkInAConstraintOrOverABlackBoxCounts() {
    var calls = new AtomicInteger();
    Result result =
        solved(
            Coordinators.auto(),
            joined(
                part("s", "x -9 9 -4", "y -9 9 5")
                    .analysis(
                        List.of("u"),
                        (in, out) -> {
                          calls.incrementAndGet();
                          out.set("u", in.get("y") - 1);
                        })
                    .minimize("(x - 5)^2 + (y - 1.5)^2")
                    .subjectTo("abs(x) + abs(u) <= 2")));
    assertThat(new double[] {result.value("x"), result.value("y")})
        .containsExactly(new double[] {2, 1}, within(1e-5));
    assertThat(result.constraints().doubleColumn("multiplier").asDoubleArray())
        .containsExactly(new double[] {6}, within(1e-3));
    assertThat(result.evaluations()).isEqualTo(calls.get());
  }

  @Test
  void whatIsInfeasibleOnEveryBranchSaysSo() {
    Result result =
        Coordinators.auto()
            .solve(joined(part("s", "x -9 9 4").minimize("x").subjectTo("abs(x) <= -1")));
    assertThat(result.status()).isEqualTo(Status.SUBSYSTEM_INFEASIBLE);
    assertThat(result.message()).contains("abs(x) <= -1");
  }

  @Test
  void aRunStepsThroughEverySolveWithinItsLimits() {
    Problem problem =
        joined(part("s", "p 1 10 1", "q 1 10 1").minimize("max(10/p, 10/q) + 0.1*(p + q)"));
    Result whole = Coordinators.auto().solve(problem);
    try (Run run = Coordinators.auto().start(problem)) {
      for (int round = 1; round <= whole.rounds(); round++) {
        assertThat(run.step().isLast()).isEqualTo(round == whole.rounds());
      }
    }
    for (int most = 1; most < whole.evaluations(); most++) {
      Result cut = Coordinators.auto().maxEvaluations(most).solve(problem);
      assertThat(cut.status()).isEqualTo(Status.LIMIT_REACHED);
      assertThat(cut.evaluations()).isLessThanOrEqualTo(most);
    }
  }

  @Test
  void softThresholdingGivesExactZeros() {
    double[] data = new Random(3).doubles(40, -2, 2).toArray();
    Result result =
        solved(
            Coordinators.auto(),
            Problem.named("lasso")
                .add(
                    Subsystem.named("s")
                        .vector("x", 40, -5, 5, 0)
                        .parameter("d", data)
                        .minimize("sum(abs(x) + (x - d)^2/2)"))
                .build());
    assertThat(result.vector("x"))
        .containsExactly(
            Arrays.stream(data).map(d -> Math.signum(d) * Math.max(0, Math.abs(d) - 1)).toArray(),
            within(1e-6));
  }

  /** Convex and concave kinks, often tied at the start. No point nearby may be better. */
  @Test
  void randomPiecewiseProblemsEndAtLocalMinima() {
    var random = new Random(12);
    for (int trial = 0; trial < 500; trial++) {
      String first = piecewise(random);
      String second = piecewise(random);
      Problem problem =
          joined(
              part("a", "x -3 3 0", "y -3 3 0", "z -3 3 0").minimize(first),
              part("b", "x -3 3 0", "y -3 3 0", "z -3 3 0").minimize(second));
      Result result = Coordinators.auto().threads(1).solve(problem);
      assertThat(result.converged()).as(first + " + " + second + ": " + result.message()).isTrue();
      Subsystem sum = part("s", "x 0", "y 0", "z 0").minimize(first + " + " + second).build();
      for (int probe = 0; probe < 125; probe++) {
        var near = new HashMap<String, Double>();
        int[] steps = {probe % 5 - 2, probe / 5 % 5 - 2, probe / 25 - 2};
        List.of("x", "y", "z")
            .forEach(
                name ->
                    near.put(
                        name,
                        Math.max(-3, Math.min(3, result.value(name) + 1e-3 * steps[near.size()]))));
        assertThat(Evaluation.of(sum, near).cost())
            .as(first + " + " + second)
            .isGreaterThan(result.objective() - 1e-7);
      }
    }
  }

  private static String piecewise(Random random) {
    var text =
        new StringBuilder(
            "(x - %d/3)^2 + (y - %d/3)^2 + (z - x)^2"
                .formatted(random.nextInt(-4, 5), random.nextInt(-4, 5)));
    for (int term = 0; term < 2; term++) {
      String kink =
          List.of("abs(%s)", "max(%s, %s)", "min(%s, %s, %s)", "abs(max(%s, %s))")
              .get(random.nextInt(4));
      text.append(
          " + "
              + random.nextInt(-1, 4)
              + "*"
              + kink.formatted(plane(random), plane(random), plane(random)));
    }
    return text.toString();
  }

  private static String plane(Random random) {
    return "%d*x + %d*y + %d*z + %d"
        .formatted(
            random.nextInt(-1, 2),
            random.nextInt(-1, 2),
            random.nextInt(-1, 2),
            random.nextInt(4) / 3);
  }
}
