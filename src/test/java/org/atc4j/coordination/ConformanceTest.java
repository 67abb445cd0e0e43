package org.atc4j.coordination;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.atc4j.Fixtures;
import org.atc4j.cli.bench.Variants;
import org.atc4j.files.ProblemFile;
import org.atc4j.model.Problem;
import org.atc4j.model.Subsystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** The problems of Hock and Schittkowski (1981), from a folder outside the project. */
@EnabledIfEnvironmentVariable(named = "ATC4J_PROBLEMS", matches = ".+")
class ConformanceTest {
  private static List<Problem> problems() throws IOException {
    try (var files = Files.list(Path.of(System.getenv("ATC4J_PROBLEMS"), "hock-schittkowski"))) {
      return files.sorted().map(ProblemFile::read).toList();
    }
  }

  /** At the reference, or at a point that no solve within a small box round it improves on. */
  private static boolean isMinimum(Problem whole, Result result) {
    var random = new Random(1);
    Subsystem original = whole.subsystems().get(0);
    boolean stands = true;
    for (int trial = 0; trial < 5 && !Variants.isRight(result); trial++) {
      Subsystem.Builder near = Subsystem.named("s").minimize(original.objective().orElseThrow());
      for (var each : original.variables()) {
        double lower = Math.max(each.lower(), result.value("s." + each.name()) - 0.01);
        double upper = Math.min(each.upper(), result.value("s." + each.name()) + 0.01);
        near.variable(each.name(), lower, upper, random.nextDouble(lower, upper));
      }
      Result again =
          Coordinators.allInOne()
              .solve(
                  Fixtures.joined(near.subjectTo(original.constraints().toArray(String[]::new))));
      stands &= again.objective() > result.objective() - 1e-6;
    }
    return stands;
  }

  @Test
  void allInOneSolvesEveryOneCheaply() throws IOException {
    List<Problem> problems = problems();
    long[] evaluations = new long[problems.size()];
    for (int p = 0; p < problems.size(); p++) {
      Result result =
          Coordinators.allInOne().solve(Variants.blackBoxes(problems.get(p), subsystem -> 0));
      assertThat(result.converged() && isMinimum(problems.get(p), result))
          .as(result.toString())
          .isTrue();
      evaluations[p] = result.evaluations();
    }
    Arrays.sort(evaluations);
    assertThat(evaluations[evaluations.length / 2]).isLessThanOrEqualTo(50);
  }

  @Test
  void autoSolvesNearlyAllWhenTornAndClaimsNoOther() throws IOException {
    int failed = 0;
    for (Problem problem :
        problems().stream()
            .filter(each -> !each.subsystems().get(0).constraints().isEmpty())
            .toList()) {
      Result result =
          Coordinators.auto().solve(Variants.blackBoxes(Variants.torn(problem), subsystem -> 0));
      assertThat(!result.converged() || isMinimum(problem, result)).as(result.toString()).isTrue();
      failed += result.converged() ? 0 : 1;
    }
    assertThat(failed).isLessThanOrEqualTo(2);
  }
}
