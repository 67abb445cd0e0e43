package org.atc4j.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.atc4j.Fixtures;
import org.atc4j.coordination.Coordinators;
import org.atc4j.coordination.Result;
import org.atc4j.model.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Vectors, inputs, tables and the terms of the whole, in a file. */
class NewKeysTest {
  private static final String FILE =
      """
      parameters: {budget: 6, aim: [1, 5, 9]}
      subsystems:
        a:
          variables:
            t: {lower: 0, upper: [9, 9, 3], start: 1}
          tables:
            price: {file: price.csv, x: size, y: cost, smooth: false}
          responses: {cost: sum(price(t))}
        b:
          inputs: [t]
          responses: {miss: mean((t - aim)^2)}
          subjectTo:
            - 0.5 <= t <= 8
      shareAll: true
      minimize: b.miss
      subjectTo: [a.cost <= budget]
      """;

  @TempDir Path folder;

  private Problem read(String text) throws IOException {
    Files.writeString(folder.resolve("price.csv"), "size;cost\n0;0\n2;2\n4;22\n");
    return ProblemFile.read(Files.writeString(folder.resolve("p.yaml"), text));
  }

  @Test
  void solvesThemAllAtOnce() throws IOException {
    Result result = Coordinators.auto().solve(read(FILE));
    assertThat(result.converged()).as(result.message()).isTrue();
    // The first rests on its limit, the second on the knot, and the third takes what is left.
    assertThat(result.vector("t")).containsExactly(new double[] {0.5, 2, 2.15}, within(1e-5));
    assertThat(ResultFile.json(result)).contains("\"a.t[2]\"", "\"a.cost <= budget\"");
  }

  @Test
  void sellarFitsInFifteenLines() throws IOException {
    assertThat(Files.readAllLines(Fixtures.EXAMPLES.resolve("sellar.yaml")))
        .hasSizeLessThanOrEqualTo(15);
    assertThat(Coordinators.auto().solve(Fixtures.example("sellar.yaml")).objective())
        .isCloseTo(3.18339395, within(1e-7));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "start: 1; start: [1, 2]; 5; has 2 numbers, but \"t\" has the size 3",
        "lower: 0; size: 99999999, lower: 0; 5; 1 to 10000",
        "y: cost; y: costs; 7; Did you mean",
        "price.csv; none.csv; 7; no such file",
        "sum(price; sum(prize; 8; Did you mean \"price\"",
        "[1, 5, 9]; [1, 5]; 14; sizes 2 and 3",
        "sum(price(t)); t[0]; 8; in quotes",
        "b.miss; b.mis; 15; Did you mean",
        "a.cost <=; a.cost <; 16; compares with"
      })
  void namesTheLineAndTheCause(String right, String wrong, int line, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(FILE.replace(right, wrong)))
        .withMessageContainingAll("line " + line + ":", cause);
  }
}
