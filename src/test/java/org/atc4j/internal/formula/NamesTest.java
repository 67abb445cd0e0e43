package org.atc4j.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NamesTest {
  @Test
  void onlyANearNameIsOffered() {
    assertThat(Names.suggest("hieght", List.of("width", "height")))
        .isEqualTo("Did you mean \"height\"?");
    assertThat(Names.suggest("thrust", List.of("width", "height")))
        .isEqualTo("The choices are width, height.");
    assertThat(Names.suggest("mas", List.of("fuselage.mass", "a.b")))
        .isEqualTo("Did you mean \"fuselage.mass\"?");
    assertThat(Names.suggest("thrust", List.of("width"))).isEqualTo("The only choice is width.");
    assertThat(Names.suggest("thrust", IntStream.range(0, 20).mapToObj(i -> "x" + i).toList()))
        .startsWith("The choices are x0, x1,")
        .endsWith("x15 and 4 more.");
  }
}
