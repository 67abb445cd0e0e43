package org.atc4j.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.atc4j.Fixtures.part;

import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class DeclarationTest {
  private final Subsystem first = part("first", "x 0 1 0", "y 0").parameter("load", 2).build();
  private final Subsystem second = part("second", "x 0 1 0").response("area", "x^2").build();

  private static void refused(ThrowingCallable declaration, String... words) {
    assertThatIllegalArgumentException().isThrownBy(declaration).withMessageContainingAll(words);
  }

  private Problem.Builder both() {
    return Problem.named("p").add(first).add(second);
  }

  @Test
  void aMisspeltNameGetsItsSubsystemItsTextAndTheNearestName() {
    refused(
        () -> part("beam", "width 1", "height 1").minimize("width * hieght").build(),
        "\"beam\"",
        "width * hieght",
        "Did you mean \"height\"?");
  }

  @Test
  void mistakesInASubsystemAreNamed() {
    refused(() -> part("s", "x 2 1 1"), "\"s\"", "lower bound");
    refused(() -> part("s", "x 0 1 5"), "starts at 5");
    refused(() -> part("s", "x 0", "x 1"), "declared twice");
    refused(() -> part("s", "pi 0"), "constant");
    refused(() -> part("s").build(), "no variables");
    refused(() -> part("s", "x 0").minimize("x").maximize("x"), "already has");
    refused(() -> part("s", "x 0").response("a", "b").response("b", "a").build(), "circle");
    refused(() -> part("s", "x 0").precision(1e-6).build(), "only an analysis");
    refused(() -> part("s", "x 0").concurrency(0), "at least 1");
    refused(
        () ->
            part("s", "x 0")
                .analysis(List.of("y"), Program.of("run").template("in", "{{z}}"))
                .build(),
        "\"z\"",
        "Did you mean \"x\"?");
    refused(() -> Program.of("run").template("../in", ""), "scratch folder");
    refused(() -> Program.of("run").read("y", "out", "no group"), "brackets");
  }

  @Test
  void mistakesInAProblemAreNamed() {
    refused(() -> both().link("first.y", "second.aera").build(), "second.area");
    refused(() -> both().share("y").build(), "only first.y");
    refused(() -> both().share("x").link("second.x", "first.x").build(), "twice");
    refused(() -> both().link("first.x", "first.y").build(), "one subsystem");
    refused(() -> both().add(first), "two subsystems");
    refused(() -> both().build().withParameter("laod", 1), "Did you mean \"load\"?");
    refused(() -> both().build().startingAt(Map.of("x", 7.0)), "bounds");
  }

  @Test
  void sharingLinksTheFirstHolderToEveryOther() {
    Problem problem = both().add(part("third", "x 0").build()).share("x").build();
    assertThat(problem.links())
        .containsExactly(new Link("first.x", "second.x"), new Link("first.x", "third.x"));
  }

  @Test
  void whatIsBuiltDoesNotChange() {
    Subsystem.Builder builder = part("s", "x 0").response("late", "early").response("early", "x");
    Subsystem built = builder.build();
    builder.variable("more", 0, 1, 0).concurrency(4);
    assertThat(built.quantities()).containsExactly("x", "early", "late");
    assertThat(built.handling().concurrency()).isOne();
    assertThat(both().build().withParameter("load", 5).subsystems().get(0).parameters())
        .containsEntry("load", 5.0);
    assertThat(first.parameters()).containsEntry("load", 2.0);
  }
}
