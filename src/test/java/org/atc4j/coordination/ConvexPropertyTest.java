package org.atc4j.coordination;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.atc4j.Fixtures;
import org.atc4j.model.Problem;
import org.atc4j.model.Subsystem;

class ConvexPropertyTest {
  /** Two to four subsystems on up to three shared variables. The origin is always feasible. */
  private static Problem convex(Random random) {
    var parts = new Subsystem.Builder[2 + random.nextInt(3)];
    int shared = 1 + random.nextInt(3);
    for (int p = 0; p < parts.length; p++) {
      parts[p] = Subsystem.named("s" + p).variable("u" + p, -10, 10, 0);
      var objective = new StringBuilder("(u" + p + " - " + 2 * random.nextGaussian() + ")^2");
      var constraint = new StringBuilder("u" + p + "^2");
      for (int k = 0; k < shared; k++) {
        parts[p].variable("x" + k, -10, 10, random.nextInt(3));
        objective.append(
            " + "
                + random.nextDouble(0.5, 2.5)
                + "*(x"
                + k
                + " - "
                + 3 * random.nextGaussian()
                + ")^2");
        objective.append(" + " + random.nextDouble(-0.5, 0.5) + "*u" + p + "*x" + k);
        constraint.append(
            random.nextBoolean()
                ? " + " + random.nextGaussian() + "*x" + k
                : " + 0.3*x" + k + "^2");
      }
      parts[p]
          .minimize(objective.toString())
          .subjectTo(constraint + " <= " + random.nextDouble(0.5, 1.5));
    }
    return Fixtures.joined(parts);
  }

  @Property(seed = "5", tries = 25)
  void decomposingChangesNoOptimum(@ForAll long seed) {
    Problem problem = convex(new Random(seed));
    Result whole = Coordinators.allInOne().solve(problem);
    assertThat(whole.converged()).isTrue();
    for (Coordinator<?> method :
        List.of(
            Coordinators.auto(),
            Coordinators.alAd(),
            Coordinators.tdqa(),
            Coordinators.parallelAlAd().tolerance(1e-4))) {
      Result result = method.threads(1).solve(problem);
      assertThat(result.converged()).as(method + ": " + result.message()).isTrue();
      whole
          .values()
          .forEach((name, value) -> assertThat(result.value(name)).isCloseTo(value, within(1e-3)));
    }
  }
}
