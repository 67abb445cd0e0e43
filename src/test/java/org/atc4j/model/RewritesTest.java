package org.atc4j.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.atc4j.Fixtures.part;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.atc4j.coordination.Coordinator;
import org.atc4j.coordination.Coordinators;
import org.atc4j.coordination.Result;
import org.atc4j.study.Check;
import org.atc4j.study.Evaluation;
import org.atc4j.study.Roof;
import org.atc4j.study.Sweep;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tech.tablesaw.api.Table;

/** Vectors, inputs, tables and the terms of the whole, through the fluent form. */
class RewritesTest {
  static List<Coordinator<?>> methods() {
    return List.of(
        Coordinators.auto(),
        Coordinators.allInOne(),
        Coordinators.parallelAlAd().scaled(),
        Coordinators.tdqa().scaled());
  }

  /** Each part gains the root of its spending, times 3 or 4. */
  private static Problem budget() {
    return Problem.named("budget")
        .parameter("budget", 25)
        .add(part("system", "x 0.1 99 1").response("cost", "x").maximize("3*sqrt(x)"))
        .add(part("b", "y 0.1 99 1").response("spare", "budget - y").maximize("4*sqrt(y)"))
        .subjectTo("system.cost + y <= budget")
        .build();
  }

  @ParameterizedTest
  @MethodSource("methods")
  void aBudgetHasItsPriceAndHidesItsCopies(Coordinator<?> method) {
    Result result = method.solve(budget());
    assertThat(result.converged()).as(result.message()).isTrue();
    assertThat(result.objective()).isCloseTo(25, within(1e-4));
    assertThat(result.values()).containsOnlyKeys("system.x", "system.cost", "b.y", "b.spare");
    assertThat(result.value("spare")).isCloseTo(9, within(1e-3));
    assertThat(result.constraints().doubleColumn("multiplier").asDoubleArray())
        .containsExactly(new double[] {0.5}, within(1e-4));
    assertThat(result.prices().rowCount() + result.linkHistory().rowCount()).isZero();
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void aParameterOfTheWholeChangesEverywhereAndAResultStartsTheCopies() {
    Result result = Coordinators.auto().solve(budget().withParameter("budget", 100));
    assertThat(result.value("spare")).isCloseTo(36, within(1e-3));
    assertThat(Coordinators.auto().startFrom(result).solve(result.problem()).rounds())
        .isLessThanOrEqualTo(2);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void vectorsPassThroughBlackBoxesInputsAndSlices(Coordinator<?> method) {
    Problem problem =
        Problem.named("vectors")
            .add(
                Subsystem.named("c")
                    .inputs("tail")
                    .parameter("aim", new double[] {6, 4})
                    .minimize("sum((tail - aim)^2)"))
            .add(
                Subsystem.named("b")
                    .inputs("t")
                    .analysis(
                        List.of("twice[3]"),
                        (in, out) ->
                            out.set(
                                "twice", Arrays.stream(in.vector("t")).map(t -> 2 * t).toArray())))
            .add(
                Subsystem.named("a")
                    .vector("t", 3, 0, 9, 5)
                    .minimize("(t[0] - 1)^2")
                    .subjectTo("t[1:] >= t[:-1]"))
            .link("b.twice[1:]", "c.tail")
            .shareAll()
            .build();
    Result result = method.solve(problem);
    assertThat(result.converged()).as(result.message()).isTrue();
    assertThat(result.vector("t")).containsExactly(new double[] {1, 2.5, 2.5}, within(1e-4));
    assertThat(result.value("c.tail[1]")).isCloseTo(5, within(1e-4));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> result.value("t"))
        .withMessageContaining("vector()");
  }

  @Test
  void anInputStartsWhereItsSourceDoesAndCheckCallsEachModelOnce() {
    var calls = new AtomicInteger();
    Problem problem =
        Problem.named("chain")
            .shareAll()
            .add(Subsystem.named("c").inputs("z").response("w", "1/(z - 13)").minimize("w"))
            .add(
                Subsystem.named("b")
                    .inputs("y", "x")
                    .analysis(
                        List.of("z"),
                        (in, out) ->
                            out.set("z", in.get("y") + in.get("x") + 0 * calls.incrementAndGet())))
            .add(part("a", "x 1 9 2").response("y", "x^2"))
            .subjectTo("b.z <= 5")
            .build();
    assertThat(problem.subsystems().get(1).variables().get(1))
        .isEqualTo(new Variable("x", 1, 9, 2));
    Check check = Check.of(problem.startingAt(Map.of("a.x", 4.0)));
    assertThat(check.passed()).isTrue();
    assertThat(calls).hasValue(1);
    Table outputs = check.outputs();
    assertThat(
            outputs
                .where(outputs.stringColumn("name").isIn("z", "b.z <= 5"))
                .doubleColumn("value")
                .asList())
        .containsExactly(20.0, 20.0, 15.0);
    Check failed = Check.of(Problem.named("p").add(part("a", "x 0").response("y", "1/x")).build());
    assertThat(failed.failures()).singleElement().asString().contains("\"a\"", "x = 0");
  }

  @Test
  void inputsMayFormALoop() {
    Result result =
        Coordinators.auto()
            .solve(
                Problem.named("loop")
                    .shareAll()
                    .add(
                        Subsystem.named("a")
                            .inputs("v")
                            .vector("x", 2, 0, 9, 1)
                            .response("u", "x + v/2")
                            .minimize("sum((u - 4)^2)"))
                    .add(Subsystem.named("b").inputs("u").response("v", "u/2"))
                    .build());
    assertThat(result.vector("x")).containsExactly(new double[] {3, 3}, within(1e-5));
  }

  @Test
  void mistakesAreNamedWithBothSizes() {
    var a = Subsystem.named("a").vector("t", 3, 0, 1, 0);
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                Problem.named("p")
                    .add(a)
                    .add(Subsystem.named("b").vector("t", 4, 0, 1, 0))
                    .share("t")
                    .build())
        .withMessageContainingAll("size 3", "size 4");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                Problem.named("p")
                    .add(a)
                    .add(Subsystem.named("b").inputs("t").response("r", "t + t[1:]"))
                    .shareAll()
                    .build())
        .withMessageContaining("sizes 2 and 3");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                Problem.named("p").add(a).add(Subsystem.named("b").inputs("u")).shareAll().build())
        .withMessageContaining("input b.u is linked to no");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Problem.named("p").add(a).minimize("a.t").build())
        .withMessageContaining("sum, mean or max");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Problem.named("p").add(a).subjectTo("a.tt <= 1").build())
        .withMessageContaining("Did you mean \"a.t\"");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> a.vector("u", 2_000_000_000, 0, 1, 0))
        .withMessageContaining("1 to 10000");
  }

  @Test
  void aBlackBoxIsToldOfAVectorOfTheWrongSize() {
    Subsystem box =
        part("s", "x 0")
            .analysis(List.of("u[3]"), (in, out) -> out.set("u", new double[2]))
            .minimize("sum(u)")
            .build();
    assertThatThrownBy(() -> Evaluation.of(box, Map.of()))
        .hasMessageContainingAll("size 3", "2 numbers");
  }

  @Test
  void warnsOfAForgottenLinkButNotOfPartsOfAKind() {
    var forgotten =
        Problem.named("p")
            .add(part("a", "x 0", "d 0").minimize("x^2 + d^2"))
            .add(part("b", "x 0", "d 0").minimize("(d - 1)^2"))
            .share("x")
            .build();
    assertThat(Coordinators.auto().solve(forgotten).warnings())
        .containsExactly("The variable a.d is not linked to its namesake b.d.");
    assertThat(Check.of(forgotten).warnings()).isEqualTo(forgotten.warnings());
    assertThat(Roof.problem().warnings()).isEmpty();
  }

  @Test
  void aSmoothTableGoesThroughItsPointsAndStraightOnBeyondThem() {
    var curve = Curve.smooth(new double[] {2, 0, 1}, new double[] {1, 1, 0});
    Subsystem subsystem = part("s", "x -9 9 0.2").table("f", curve).minimize("f(x)").build();
    // The natural spline is 1 − 1.5x + 0.5x³ up to 1.
    assertThat(
            List.of(-2.0, 0.0, 0.5, 2.0).stream()
                .mapToDouble(x -> Evaluation.of(subsystem, Map.of("x", x)).cost())
                .toArray())
        .containsExactly(new double[] {4, 1, 0.3125, 1}, within(1e-12));
    assertThat(Coordinators.auto().solve(Problem.named("p").add(subsystem).build()).value("x"))
        .isCloseTo(1, within(1e-6));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Curve.straight(new double[] {1, 1}, new double[] {2, 3}))
        .withMessageContaining("twice");
  }

  @Test
  void aGridSolvesEveryCombinationAndWarmStartsSaveCalls() {
    Problem problem =
        Problem.named("p")
            .parameter("a", 1)
            .parameter("b", 1)
            .add(part("s", "x 0.1 99 50").minimize("a*x + b/x"))
            .build();
    Sweep sweep = Sweep.of(problem).parameter("b", 7).parameter("a", 1, 1.2).grid("b", 4, 4.5, 5);
    Table cold = sweep.run();
    Table warm = sweep.warmStarts().run();
    assertThat(warm.doubleColumn("b").asList()).containsExactly(4.0, 4.5, 5.0, 4.0, 4.5, 5.0);
    warm.forEach(
        row ->
            assertThat(row.getDouble("objective"))
                .isCloseTo(2 * Math.sqrt(row.getDouble("a") * row.getDouble("b")), within(1e-8)));
    assertThat(warm.longColumn("evaluations").sum())
        .isLessThan(cold.longColumn("evaluations").sum());
  }
}
