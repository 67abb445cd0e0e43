package org.atc4j.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.atc4j.Fixtures;
import org.atc4j.coordination.Coordinators;
import org.atc4j.coordination.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoofTest {
  @Test
  void startsAtTheInitialColumnOfTableSix() {
    for (var row : Roof.besideTable6()) {
      assertThat(row.getDouble("initial"))
          .isCloseTo(row.getDouble("published initial"), withinPercentage(0.01));
    }
  }

  /** The published targets, and the published widths and heights. */
  @ParameterizedTest
  @CsvSource({
    "176.59, 132769, 47364, 74.17, 37.95",
    "177.24, 132769, 47364, 74.20, 37.95",
    "191.39, 169345, 59310, 80.60, 40.70",
    "177.57, 132769, 47364, 74.23, 37.95"
  })
  void aBeamAnswersThePublishedTargetsAsPublished(
      double area, double strong, double weak, double width, double height) {
    String misfit =
        "(area/" + area + " - 1)^2 + (strong/" + strong + " - 1)^2 + (weak/" + weak + " - 1)^2";
    Result result =
        Coordinators.auto().solve(Fixtures.joined(Roof.beam("beam").toBuilder().minimize(misfit)));
    assertThat(result.value("w")).isCloseTo(width, withinPercentage(0.5));
    assertThat(result.value("h")).isCloseTo(height, withinPercentage(0.5));
  }

  @Test
  void decomposingFindsTheSameRoof() {
    Result whole = Coordinators.allInOne().solve(Roof.problem());
    Result auto = Coordinators.auto().solve(Roof.problem());
    Result paper = Coordinators.parallelAlAd().scaled().tolerance(1e-3).solve(Roof.problem());

    assertThat(whole.converged() && auto.converged() && paper.converged()).isTrue();
    assertThat(auto.objective()).isCloseTo(whole.objective(), within(1e-4));
    assertThat(auto.workload().longColumn("evaluations").get(0))
        .isLessThanOrEqualTo(2 * whole.workload().longColumn("evaluations").get(0));
    assertThat(paper.objective()).isCloseTo(whole.objective(), within(1e-3));
    for (var link : paper.prices()) {
      assertThat(link.getDouble("first"))
          .isCloseTo(link.getDouble("second"), withinPercentage(0.1));
    }
  }

  @Test
  void noBoundHoldsTheWideRoof() {
    Result result = Coordinators.auto().solve(Roof.wideProblem());
    assertThat(result.converged()).as(result.message()).isTrue();
    assertThat(result.design().stringColumn("note").asList())
        .noneMatch(note -> note.contains("bound"));
    var table = Roof.table6(result);
    assertThat(table.doubleColumn("discrepancy (%)").removeMissing().asList())
        .hasSize(12)
        .allMatch(percent -> percent < 1e-4);
    assertThat(table.doubleColumn("published discrepancy (%)").removeMissing().asList())
        .startsWith(0.14, 0.054, 0.019)
        .endsWith(0.36, 0.13, 0.051);
  }
}
