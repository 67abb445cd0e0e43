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
import org.atc4j.files.ProblemFile;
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
    Scratch.delete(kept);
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
  void copiesKeepTheirPathsAndAFileItsBareNameToo() throws Exception {
    for (String file : List.of("case/deep/a", "data/b", "left/c", "right/c")) {
      Files.createDirectories(home.resolve(file).getParent());
      Files.writeString(home.resolve(file), "1");
    }
    Program program =
        script("test ! -e c && cat case/deep/a data/b b left/c right/c")
            .copy("case", "case/deep/a", "data/b", "left/c", "right/c")
            .read("y", "stdout", "(.+)");
    assertThat(call(with(program))).containsExactly(11111);
  }

  @Test
  void aReportThatWasCopiedInCountsOnlyOnceItIsWritten() throws Exception {
    Files.writeString(home.resolve("out"), "y = 1\n");
    for (String writing : List.of("echo y = 1 > out", "echo y = 1 >> out")) {
      assertThat(call(with(script(writing).copy("out").read("y", "out", "y = (.+)"))))
          .containsExactly(1);
    }
    assertThat(failure(script("true").copy("out").read("y", "out", "y = (.+)")))
        .contains("did not write out");
    assertThat(failure(script("echo diverged >> out").copy("out").read("y", "out", "y = (.+)")))
        .contains("Nothing that it added to out matches");
  }

  @Test
  void onlyTheFirstFailuresKeepTheirFolders() throws Exception {
    Subsystem failing = with(script("pwd >> \"$1\"; exit 1", home + "/folders")).build();
    var call = AnalysisCall.of(failing, ProgramAnalysis.orJava(failing));
    for (int i = 0; i < 5; i++) {
      assertThat(catchThrowable(() -> call.at(new double[] {2}))).hasMessageContaining("code 1");
    }
    List<Path> folders =
        Files.readAllLines(home.resolve("folders")).stream().map(Path::of).toList();
    assertThat(folders.stream().map(Files::exists)).containsExactly(true, true, true, false, false);
    folders.forEach(Scratch::delete);
  }

  /** Solves a problem in p and q, whose program is Python that sees them. */
  private Result solve(String python, String keys, String goal) throws IOException {
    Files.writeString(
        home.resolve("model.py"),
        "import json, sys\nglobals().update(json.load(sys.stdin))\n" + python);
    String problem =
        """
        subsystems:
          s:
            variables: {p: {lower: 0.5, upper: 5, start: 2}, q: {lower: 0.5, upper: 5, start: 3}}
            analysis: {command: [python3, -S, model.py], outputs: [y], %s}
        """;
    Path file = Files.writeString(home.resolve("p.yaml"), problem.formatted(keys) + goal.indent(4));
    Result result = Coordinators.auto().solve(ProblemFile.read(file));
    assertThat(result.converged()).as(result.message()).isTrue();
    return result;
  }

  /** The least p + q with 8/(p q^3) at most 1/2 has q = 3 p. */
  private void assertLightestBeam(String python, String keys) throws IOException {
    assertThat(solve(python, keys, "minimize: p + q\nsubjectTo: y <= 0.5").objective())
        .isCloseTo(4 * Math.pow(16.0 / 27, 0.25), within(1e-5));
  }

  @Test
  void aPartIsNotTakenForTheTotal() throws IOException {
    String python = "print(json.dumps({'y': 2*p + 3*q, 'of': [{'y': 2*p}, {'y': 3*q}]}, indent=1))";
    assertThat(solve(python, "", "minimize: y\nsubjectTo: p*q >= 1").objective())
        .isCloseTo(2 * Math.sqrt(6), within(1e-5));
  }

  @Test
  void aProgressLineIsNotTakenWhereTheLastDiverges() throws IOException {
    assertLightestBeam(
        "for y in 0, 8/p/q**3: print(json.dumps({'y': float('nan') if y > 0.55 else y}))", "");
  }

  @Test
  void anOldReportIsNotTakenWhereNoneIsWritten() throws IOException {
    Files.writeString(home.resolve("report"), "0.01");
    assertLightestBeam(
        "if 8/p/q**3 <= 0.55: print(8/p/q**3, file=open('report', 'w'))",
        "copy: report, read: {y: {file: report, pattern: (.+)}}");
  }

  @Test
  void aFileMayCopyAFolder() throws IOException {
    Files.writeString(Files.createDirectory(home.resolve("case")).resolve("force"), "8");
    assertLightestBeam(
        "print(json.dumps({'y': int(open('case/force').read())/p/q**3}))", "copy: case");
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
