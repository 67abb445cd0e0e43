package org.atc4j.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.atc4j.coordination.Coordinators;
import org.atc4j.model.Variable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProblemFileTest {
  private static final String YAML =
      """
      subsystems:
        Träger:
          variables:
            höhe: {lower: -2, upper: 10, start: 1e-3}
          minimize: (höhe - 1)^2
        b:
          variables:
            höhe:
              start: 0.5
            y: {}
          responses: {z: 2*y}
          minimize: (höhe - 4)^2 + y^2
          subjectTo:
            - z == 1
            - höhe <= 2
      links:
        - [Träger.höhe, b.höhe]
      """;

  private static final String JSON =
      """
      {"subsystems": {
        "Träger": {"variables": {"höhe": {"lower": -2, "upper": 10, "start": 1e-3}}, "minimize": "(höhe - 1)^2"},
        "b": {"variables": {"höhe": {"start": 0.5}, "y": {}}, "responses": {"z": "2*y"},
              "minimize": "(höhe - 4)^2 + y^2", "subjectTo": ["z == 1", "höhe <= 2"]}},
       "share": ["höhe"]}
      """;

  @TempDir Path folder;

  private Path write(String name, String text, Charset charset) throws IOException {
    return Files.write(folder.resolve(name), text.getBytes(charset));
  }

  private Map<String, Double> solve(String name, String text, Charset charset) throws IOException {
    return Coordinators.auto().solve(ProblemFile.read(write(name, text, charset))).values();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTF-8",
        "UTF-16",
        "UTF-16LE",
        "UTF-16BE",
        "x-UTF-16LE-BOM",
        "UTF-32LE",
        "windows-1252"
      })
  void readsAnyEncodingAndLineEnd(String charset) throws IOException {
    Map<String, Double> clean = solve("clean.yaml", YAML, UTF_8);
    assertThat(solve("p.yaml", YAML.replace("\n", "\r\n"), Charset.forName(charset)))
        .isEqualTo(clean);
    assertThat(
            solve(
                "p.json", JSON.replace("\n", "\r\n").replace("  ", "\t"), Charset.forName(charset)))
        .isEqualTo(clean);
  }

  @Test
  void readsWhatPeopleType() throws IOException {
    Map<String, Double> clean = solve("clean.yaml", YAML, UTF_8);
    for (var file : Map.of("p.yaml", YAML, "p.json", JSON, "json.txt", JSON).entrySet()) {
      String typed =
          file.getValue()
              .replace("-2", "−2")
              .replace("e-3", "E−3")
              .replace(" - 1", "\u00a0− 1")
              .replace("^", "**")
              .replace("==", "=")
              .replace("<=", "≤")
              .replace("10", "\"10\"")
              .replace("ö", "o\u0308");
      assertThat(solve(file.getKey(), "\uFEFF" + typed, UTF_8)).isEqualTo(clean);
      assertThat(solve(file.getKey(), "```yaml\n" + typed + "```\n", UTF_8)).isEqualTo(clean);
    }
  }

  @Test
  void takesAnchorsInfinitiesAndMissingStarts() throws IOException {
    String text =
        "subsystems:\n"
            + "  a: &a {variables: {no: {lower: 2, upper: 4}, y: {lower: 1, upper: .inf}}}\n"
            + "  b: {<<: *a, maximize: no}\n";
    assertThat(ProblemFile.read(write("p.yml", text, UTF_8)).subsystems().get(1).variables())
        .containsExactly(
            new Variable("no", 2, 4, 3), new Variable("y", 1, Double.POSITIVE_INFINITY, 1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "start: 0.5; start: 0,5; 9; decimal point",
        "start: 1e-3; start: 1,5; 4; decimal point",
        "höhe <= 2; höhe <= 2,5; 15; decimal point",
        "subjectTo; subjectto; 13; Did you mean \"subjectTo\"?",
        "y: {}; höhe: {}; 10; given twice",
        "b.höhe]; b.hohe]; 17; Did you mean \"b.höhe\"?",
        ", b.höhe]; ]; 17; pairs",
        "z == 1; w == 1; 14; unknown name \"w\"",
        "2*y; 2*z; 11; circle",
        "upper: 10; upper: -3; 4; lower bound",
        "upper: 10; upper: ten; 4; must be a number",
        "subjectTo; constraints; 13; Did you mean \"subjectTo\"?",
        "start: 1e-3; start:1e-3; 4; space after the colon",
        "links:; responses:; 16; inside a subsystem",
        "y: {}; y: [0, 1]; 10; such as {lower",
        "2*y; max(y, 0); 11; in quotes",
        "'    minimize: (höhe - 4)'; '   minimize: (höhe - 4)'; 12; indentation",
        "y: {}; y: {; 12; not valid YAML",
        "subsystems:; 'format: 2\nsubsystems:'; 1; reads format 1"
      })
  void aMistakeGetsItsFileLineAndCause(String right, String wrong, int line, String cause)
      throws IOException {
    Path file = write("p.yaml", YAML.replace(right, wrong), UTF_8);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ProblemFile.read(file))
        .withMessageContainingAll(file + ", line " + line + ":", cause);
  }

  @Test
  void soDoesOneInJson() throws IOException {
    Path comma = write("p.json", JSON.replace("0.5", "0,5"), UTF_8);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ProblemFile.read(comma))
        .withMessageContainingAll("line 3", "decimal point");
    Path twice = write("p.json", JSON.replace("\"y\": {}", "\"höhe\": {}"), UTF_8);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ProblemFile.read(twice))
        .withMessageContainingAll("line 3", "given twice");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ProblemFile.read("nowhere.json"))
        .withMessageContaining("no such file");
  }

  @Test
  void aRunawayNameDoesNotFloodTheMessage() throws IOException {
    Path file = write("p.yaml", YAML.replace("b.höhe]", "b." + "é".repeat(20_000) + "]"), UTF_8);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ProblemFile.read(file))
        .withMessageContaining("The choices are")
        .satisfies(refusal -> assertThat(refusal.getMessage()).hasSizeLessThan(1200));
  }

  @Test
  void refusesWhatIsBeyondItsLimits() throws IOException {
    var bomb = new StringBuilder("a0: &a0 [x, x]\n");
    for (int level = 1; level < 60; level++) {
      bomb.append(
          "a" + level + ": &a" + level + " [*a" + (level - 1) + ", *a" + (level - 1) + "]\n");
    }
    for (var beyond :
        Map.of(
                bomb.toString(),
                "too many values",
                "[".repeat(100_000),
                "nesting",
                " ".repeat(17 << 20),
                "16 MiB",
                "",
                "empty")
            .entrySet()) {
      Path file = write("p.yaml", beyond.getKey(), UTF_8);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> ProblemFile.read(file))
          .withMessageContaining(beyond.getValue());
    }
  }
}
