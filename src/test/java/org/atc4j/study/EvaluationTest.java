package org.atc4j.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.atc4j.Fixtures.part;

import java.util.List;
import java.util.Map;
import org.atc4j.model.Subsystem;
import org.junit.jupiter.api.Test;

class EvaluationTest {
  private final Subsystem subsystem =
      part("s", "x 0 9 1", "y 0 9 2")
          .analysis(List.of("sum"), (in, out) -> out.set("sum", in.get("x") + in.get("y")))
          .response("ratio", "sum/x")
          .maximize("ratio")
          .subjectTo("x >= 5", "sum == 1", "y <= 7")
          .build();

  @Test
  void givesEveryOutputWithTheStartForWhatIsNotNamed() {
    Evaluation at = Evaluation.of(subsystem, Map.of("x", 4.0));
    assertThat(at.cost()).isEqualTo(-1.5);
    assertThat(at.value("sum")).isEqualTo(6);
    assertThat(at.inequalities()).containsExactly(1, -5);
    assertThat(at.equalities()).containsExactly(5);
  }

  @Test
  void namesTheCauseOfAMistake() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Evaluation.of(subsystem, Map.of("z", 1.0)))
        .withMessageContaining("no variable \"z\"");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Evaluation.of(subsystem, Map.of("x", 10.0)))
        .withMessageContaining("s.x = 10");
    assertThatIllegalStateException()
        .isThrownBy(() -> Evaluation.of(subsystem, Map.of("x", 0.0)))
        .withMessageContaining("\"ratio\" is Infinity");
  }
}
