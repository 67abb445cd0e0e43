package org.atc4j.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import org.atc4j.Fixtures;
import org.atc4j.coordination.Coordinators;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class SweepTest {
  @Test
  void hasARowForEachMethodAndThresholdBesideThePublishedOne() {
    var method = Coordinators.parallelAlAd();
    Table runs =
        Sweep.of(Paper.tenVariable())
            .methods(method, method.stepDecay(0.7), Coordinators.alAd())
            .inconsistencyChanges(1e-2, 1e-5)
            .run();
    assertThat(runs.stringColumn("method").asSet())
        .containsExactlyInAnyOrder("parallel AL-AD", "parallel AL-AD (β2 0.7)", "AL-AD");
    assertThat(Published.beside(runs).doubleColumn("published evaluations").asDoubleArray())
        .containsExactly(
            new double[] {3287, 5994, 3227, 6235, Double.NaN, Double.NaN}, within(0.0));
  }

  @Test
  void variesAParameterAndMeasuresErrorsWithoutAReference() {
    Table runs =
        Sweep.of(Fixtures.example("cantilever.yaml")).parameter("load", 100, 400).values("d").run();
    assertThat(runs.doubleColumn("d").get(1))
        .isCloseTo(Math.sqrt(2) * runs.doubleColumn("d").get(0), within(1e-3));
    assertThat(runs.doubleColumn("objective").get(1))
        .isCloseTo(2 * runs.doubleColumn("objective").get(0), within(1e-4));
    assertThat(runs.doubleColumn("load").asList()).containsExactly(100.0, 400.0);
    assertThat(runs.doubleColumn("error").asList()).allMatch(error -> error < 1);
  }

  @Test
  void refusesMistakesBeforeAnySolve() {
    Sweep sweep = Sweep.of(Paper.tenVariable());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> sweep.methods(Coordinators.auto(), Coordinators.auto().threads(1)))
        .withMessageContaining("named()");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> sweep.parameter("load", 1))
        .withMessageContaining("no parameter");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> sweep.values("x0"))
        .withMessageContaining("no variable or response");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Published.figures(Paper.sevenVariableB()))
        .withMessageContaining("tabulates nothing");
  }

  @Test
  void aStatedCostGivesLatenciesAndSpeedUpsThatRepeat() {
    var method = Coordinators.parallelAlAd();
    Table runs =
        Sweep.of(Paper.fourteenVariableA())
            .methods(
                method,
                method.coldStarts(),
                Coordinators.alAd(),
                Coordinators.tdqa().coldStarts().designStep(1))
            .inconsistencyChanges(1e-2)
            .costPerCall(Duration.ofMillis(250))
            .run();
    double[] path = runs.longColumn("critical path").asDoubleArray();
    assertThat(runs.doubleColumn("latency").multiply(4).asDoubleArray()).containsExactly(path);
    assertThat(Published.beside(runs).doubleColumn("published evaluations").asDoubleArray())
        .containsExactly(2977, 2977, 2335, 3634);
    Table speedUps = Published.speedUps(runs);
    assertThat(speedUps.doubleColumn("over AL-AD").asDoubleArray())
        .containsExactly(new double[] {path[2] / path[0], Double.NaN}, within(0.005));
    assertThat(speedUps.doubleColumn("over TDQA").asDoubleArray())
        .containsExactly(new double[] {Double.NaN, path[3] / path[1]}, within(0.005));
    assertThat(speedUps.doubleColumn("published, over AL-AD").getDouble(0))
        .isCloseTo(1.202 / 0.596, within(0.005));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Sweep.of(Paper.tenVariable()).costPerCall(Duration.ZERO))
        .withMessageContaining("costPerCall");
  }

  @Test
  void aClaimShowsItsVerdictInWords() {
    Table claims =
        Claim.table(new Claim("faster", "2", 1.2345, true), new Claim("fails", "yes", "no", false));
    assertThat(claims.stringColumn("ours").asList()).containsExactly("1.23", "no");
    assertThat(claims.stringColumn("verdict").asList()).containsExactly("holds", "does not hold");
  }
}
