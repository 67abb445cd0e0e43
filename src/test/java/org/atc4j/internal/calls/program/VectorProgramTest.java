package org.atc4j.internal.calls.program;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.atc4j.coordination.Coordinators;
import org.atc4j.coordination.Result;
import org.atc4j.files.ProblemFile;
import org.atc4j.internal.calls.AnalysisCall;
import org.atc4j.model.Problem;
import org.atc4j.model.Program;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The inputs are t = (1, 2), x = 3 and c = (9). The outputs are s, of size 2, and y. */
class VectorProgramTest {
  private static final List<String> OUTPUTS = List.of("s[0]", "s[1]", "y");

  @TempDir Path home;

  private static double[] call(Program program, boolean derivatives) throws Exception {
    try (var call =
        new AnalysisCall(
            new ProgramAnalysis(program, OUTPUTS, derivatives),
            List.of("t[0]", "t[1]", "x"),
            Map.of("c[0]", 9.0),
            OUTPUTS,
            derivatives)) {
      return call.at(new double[] {1, 2, 3});
    }
  }

  private static Program printing(String text) {
    return Program.of("printf", "%s", text.replace('`', '"'));
  }

  private static String failure(Program program, boolean derivatives) {
    String message = catchThrowable(() -> call(program, derivatives)).getMessage();
    Scratch.delete(Path.of(message.replaceFirst("(?s).*is kept: (\\S+).*", "$1")));
    return message;
  }

  @Test
  void aVectorIsAnArrayBothWays() throws Exception {
    Path seen = home.resolve("seen");
    String script = "cat > \"$0\"; echo '{\"s\": [4, 5], \"y\": [6]}'";
    assertThat(call(Program.of("sh", "-c", script, seen.toString()), false))
        .containsExactly(4, 5, 6);
    assertThat(seen).hasContent("{\"t\":[1.0,2.0],\"x\":3.0,\"c\":[9.0]}");
  }

  @Test
  void aPythonFunctionGetsSequences() throws Exception {
    Files.writeString(
        home.resolve("m.py"),
        "def f(v): return {'s': [v['x'] * t for t in v['t']], 'y': v['c'][0]}");
    assertThat(call(Program.python("m.py:f").directory(home), false)).containsExactly(3, 6, 9);
  }

  /** Its program gives s = t back. */
  private Problem echoing(String template, String read) throws IOException {
    Files.writeString(home.resolve("template"), template);
    String text =
        """
        subsystems:
          a:
            variables: {t: {size: 2, start: 0}}
            parameters: {goal: [3, 5]}
            analysis: {command: [cat, in], outputs: [{s: 2}], templates: {in: template}, read: %s}
            minimize: sum((s - goal)^2)
        """;
    return ProblemFile.read(Files.writeString(home.resolve("p.yaml"), text.formatted(read)));
  }

  @Test
  void aFileWithVectorsIsCheckedSolvedAndReplayed() throws IOException {
    String whole = "s: {file: stdout, pattern: (.+)}";
    String first = "'s[0]': {file: stdout, pattern: (.+)}";
    Problem problem = echoing("{{t[0]}} {{t[1]}}", "{" + whole + "}");
    var careful = Coordinators.auto().checkpoint(home.resolve("checkpoint"));
    Result result = careful.solve(problem);
    assertThat(result.value("t[1]")).isCloseTo(5, within(1e-4));
    assertThat(careful.solve(problem).replayed()).isEqualTo(result.evaluations());

    assertThatIllegalArgumentException()
        .isThrownBy(() -> echoing("{{t}}", "{" + whole + "}"))
        .withMessageContaining("such as {{t[0]}}");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> echoing("", "{" + first + "}"))
        .withMessageContaining("where to read \"s[1]\"");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> echoing("", "{" + whole + ", " + first + "}"))
        .withMessageContaining("read twice");
  }

  @Test
  void derivativesAreBlocksOrSingleElements() throws Exception {
    String blocks = "{`s`: {`t`: [[1, 2], [4, 5]], `x`: [3, 6]}, `y`: {`t`: [7, 8], `x`: [[9]]}}";
    assertThat(call(printing("{`s`: [0, 0], `y`: 0, `derivatives`: " + blocks + "}"), true))
        .containsExactly(0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9);
    assertThat(call(printing("{`s`: [0, 0], `y`: 0, `derivatives`: {`s[1]`: {`t[0]`: 4}}}"), true))
        .containsExactly(0, 0, 0, 0, 0, 0, 4, 0, 0, 0, 0, 0);
  }

  @Test
  void aWrongLengthIsToldWithBothSizes() {
    assertThat(failure(printing("{`s`: [1, 2, 3], `y`: 0}"), false))
        .contains("3 numbers for \"s\", which has 2");
    assertThat(failure(printing("{`s`: 1, `y`: 0}"), false))
        .contains("1 number for \"s\", which has 2");
    assertThat(
            failure(printing("{`s`: [1, 2], `y`: 0, `derivatives`: {`s`: {`t`: [[1, 2]]}}}"), true))
        .contains("1 row for the derivative of \"s\" by \"t\", which has 2");
  }

  @Test
  void aReportGivesAVectorInOneMatchOrInOneForEachElement() throws Exception {
    Program echo =
        Program.of("cat", "in")
            .template("in", "all 0 0\nall {{t[1]}}, {{t[0]}}\nnode 7\nnode 8\ny {{c[0]:%.1f}}")
            .read("y", "stdout", "y (.*)");
    assertThat(call(echo.read("s", "stdout", "all (.*)"), false)).containsExactly(2, 1, 9);
    assertThat(call(echo.read("s", "stdout", "node (.*)"), false)).containsExactly(7, 8, 9);
    assertThat(call(echo.read("s[0]", "stdout", "(8)$").read("s[1]", "stdout", "(7)$"), false))
        .containsExactly(8, 7, 9);
    assertThat(failure(echo.read("s", "stdout", "(?:node|y) (.*)"), false))
        .contains("3 numbers for \"s\", which has 2");
  }
}
