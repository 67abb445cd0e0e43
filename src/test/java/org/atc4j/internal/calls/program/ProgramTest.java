package org.atc4j.internal.calls.program;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.atc4j.Fixtures.part;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.atc4j.Fixtures;
import org.atc4j.coordination.Coordinators;
import org.atc4j.coordination.Result;
import org.atc4j.coordination.Status;
import org.atc4j.internal.calls.AnalysisCall;
import org.atc4j.model.Program;
import org.atc4j.model.Subsystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProgramTest {
  @TempDir Path home;

  private Program script(String text, String... arguments) throws IOException {
    Files.writeString(home.resolve("my model.sh"), text);
    var command = new ArrayList<>(List.of("sh", "my model.sh"));
    command.addAll(List.of(arguments));
    return Program.of(command.toArray(String[]::new)).directory(home);
  }

  private static Subsystem.Builder with(Program program) {
    return part("s", "x 0 9 2").parameter("k", 0.5).analysis(List.of("y"), program);
  }

  private static double[] call(Subsystem.Builder subsystem) throws Exception {
    Subsystem built = subsystem.build();
    return AnalysisCall.of(built, ProgramAnalysis.orJava(built)).at(new double[] {2});
  }

  /** The message of a call that fails. The folder that it names must have been kept. */
  private static String failure(Program program) {
    String message = catchThrowable(() -> call(with(program))).getMessage();
    Path kept = Path.of(message.replaceFirst("(?s).*is kept: (\\S+).*", "$1"));
    assertThat(kept.resolve("stdin")).content().contains("\"x\":2.0");
    ProgramAnalysis.delete(kept);
    return message;
  }

  @Test
  void speaksJsonAmidALogInAFolderThatIsThenRemoved() throws Exception {
    Program program =
        script(
            "cat > \"$1/input\"; pwd > \"$1/folder\"; echo starting; echo '{\"progress\": 1}'; echo"
                + " '{\"y\": 4.5, \"more\": [1]}'; echo done",
            home.toString());
    assertThat(call(with(program))).containsExactly(4.5);
    assertThat(home.resolve("input")).hasContent("{\"x\":2.0,\"k\":0.5}");
    assertThat(Path.of(Files.readString(home.resolve("folder")).strip())).doesNotExist();
  }

  @Test
  void maySupplyDerivatives() throws Exception {
    assertThat(
            call(
                with(script("echo '{\"y\": 4, \"derivatives\": {\"y\": {\"x\": -3}}}'"))
                    .suppliesDerivatives()))
        .containsExactly(4, -3);
  }

  @Test
  void fillsTemplatesAndReadsReportsAsFortranWritesThem() throws Exception {
    Files.writeString(home.resolve("mesh"), "y = 1\n");
    Program program =
        script("cat mesh job.in | tr e D > job.out")
            .copy("mesh")
            .template("job.in", "$1 y = {{x:%.2e}} {{ k }}")
            .read("y", "job.out", "y = (\\S+)");
    assertThat(call(with(program))).containsExactly(2);
  }

  @Test
  void noShellReadsTheArguments() throws Exception {
    String word = "$(touch " + home.resolve("made") + "); *";
    call(
        with(
            script(
                "printf %s \"$1\" > \"$2\"; echo '{\"y\": 1}'",
                word, home.resolve("seen").toString())));
    assertThat(home.resolve("seen")).hasContent(word);
    assertThat(home.resolve("made")).doesNotExist();
  }

  @Test
  void aFailureTellsWhatHappened() throws IOException {
    assertThat(failure(script("echo singular matrix >&2; exit 3")))
        .contains("exit code 3", "singular matrix");
    assertThat(failure(script("echo '{\"z\": 1}'"))).contains("exit code 0", "no \"y\"");
    assertThat(failure(script("echo '{\"y\": NaN}'"))).contains("no finite number");
    assertThat(failure(script("true").read("y", "job.out", "(.)"))).contains("wrote no job.out");
    assertThat(failure(Program.of("no-such-program-atc4j"))).contains("could not be started");
  }

  @Test
  void aTimeLimitKillsEvenAnOrphanedGrandchild() throws Exception {
    Program program =
        script("(sleep 600 & echo $! > \"$1\"); sleep 600", home.resolve("pid").toString());
    assertThat(failure(program.timeLimit(Duration.ofSeconds(1)))).contains("time limit of 1.0 s");
    assertGone();
  }

  @Test
  void anEndedSolveLeavesNoProcess() throws Exception {
    Program program = script("sleep 600 & echo $! > \"$1\"; wait", home.resolve("pid").toString());
    Result result =
        Coordinators.auto().timeLimit(Duration.ofSeconds(1)).solve(Fixtures.joined(with(program)));
    assertThat(result.status()).isEqualTo(Status.LIMIT_REACHED);
    assertGone();
  }

  /** A killed orphan lingers, without a command, until its new parent collects it. */
  private void assertGone() throws Exception {
    long pid = Long.parseLong(Files.readString(home.resolve("pid")).strip());
    for (int left = 100;
        left > 0 && ProcessHandle.of(pid).flatMap(process -> process.info().command()).isPresent();
        left--) {
      Thread.sleep(50);
    }
    assertThat(ProcessHandle.of(pid).flatMap(process -> process.info().command())).isEmpty();
  }

  @Test
  void aPythonModelGivesTheDesignOfItsFormulas() {
    Result external = Coordinators.auto().solve(Fixtures.example("cantilever-python.yaml"));
    assertThat(external.converged()).isTrue();
    assertThat(external.value("d"))
        .isCloseTo(
            Coordinators.auto().solve(Fixtures.example("cantilever.yaml")).value("d"),
            within(1e-4));
  }
}
