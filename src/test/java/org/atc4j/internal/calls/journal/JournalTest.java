package org.atc4j.internal.calls.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.atc4j.Fixtures;
import org.atc4j.cli.bench.Variants;
import org.atc4j.coordination.Coordinator;
import org.atc4j.coordination.Coordinators;
import org.atc4j.coordination.Result;
import org.atc4j.coordination.Run;
import org.atc4j.coordination.Status;
import org.atc4j.files.ProblemFile;
import org.atc4j.internal.calls.Tally;
import org.atc4j.model.Problem;
import org.atc4j.model.Program;
import org.atc4j.study.Paper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
  @TempDir Path folder;
  private final AtomicLong calls = new AtomicLong();
  private final AtomicBoolean licensed = new AtomicBoolean(true);

  /** It fails in a part of its box, so that failures are journalled too. */
  private final Problem problem =
      Variants.map(
          Paper.sevenVariableB(),
          subsystem ->
              Variants.blackBox(
                      subsystem,
                      0,
                      model ->
                          (in, out) -> {
                            calls.incrementAndGet();
                            if (!licensed.get() || in.get("x2") > 2.2) {
                              throw new IOException("no answer\nhere");
                            }
                            model.run(in, out);
                          })
                  .build());

  private Coordinator<?> journalled() {
    return Coordinators.auto().checkpoint(folder);
  }

  private Path file() {
    return folder.resolve("journal.txt");
  }

  @Test
  void aSecondRunReplaysEverything() {
    Result first = journalled().solve(problem);
    assertThat(first.failures()).isPositive();
    calls.set(0);
    Result second = journalled().solve(problem);
    assertThat(calls).hasValue(0);
    assertThat(second.values()).isEqualTo(first.values());
    assertThat(second.replayed()).isEqualTo(second.evaluations()).isEqualTo(first.evaluations());
    assertThat(second.message()).isEqualTo(first.message());
  }

  @Test
  void aJournalTornAnywhereResumesToTheSameDigits() throws IOException {
    Result whole = journalled().solve(problem);
    byte[] bytes = Files.readAllBytes(file());
    for (int length :
        new int[] {0, 7, 16, 40, 100, bytes.length / 3, bytes.length / 2, bytes.length - 1}) {
      Files.write(file(), Arrays.copyOf(bytes, length));
      calls.set(0);
      Result resumed = journalled().solve(problem);
      assertThat(resumed.values()).isEqualTo(whole.values());
      assertThat(calls.get() + resumed.replayed()).isEqualTo(whole.evaluations());
      assertThat(journalled().solve(problem).replayed()).isEqualTo(whole.evaluations());
    }
  }

  @Test
  void aDamagedLineCostsOneCall() throws IOException {
    Result whole = journalled().solve(problem);
    List<String> lines = Files.readAllLines(file());
    lines.set(8, lines.get(8).replaceFirst("=", "=-"));
    Files.write(file(), lines);
    Result resumed = journalled().solve(problem);
    assertThat(resumed.values()).isEqualTo(whole.values());
    assertThat(resumed.replayed()).isEqualTo(whole.evaluations() - 1);
  }

  @Test
  void aFailureThatEndedTheRunIsTriedAgain() {
    Result undisturbed = Coordinators.auto().solve(problem);
    assertThat(
            journalled().onRound(round -> licensed.set(round.number() < 4)).solve(problem).status())
        .isEqualTo(Status.MODEL_FAILED);
    licensed.set(true);
    Result resumed = journalled().solve(problem);
    assertThat(resumed.replayed()).isPositive();
    assertThat(resumed.values()).isEqualTo(undisturbed.values());
  }

  @Test
  void anotherProblemsJournalIsRefusedAndLeftAlone() throws IOException {
    journalled().solve(problem);
    String before = Files.readString(file());
    Problem newer = Variants.map(problem, subsystem -> subsystem.toBuilder().version("2").build());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> journalled().solve(newer))
        .withMessageContainingAll("different problem", "\"sp1\"", "version");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> journalled().solve(Paper.tenVariable()))
        .withMessageContaining("subsystems or links");
    assertThat(file()).hasContent(before);

    Files.writeString(file(), "my notes");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> journalled().solve(problem))
        .withMessageContaining("not a journal");
    assertThat(file()).hasContent("my notes");
    Files.writeString(file(), "atc4j journal 2\n");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> journalled().solve(problem))
        .withMessageContaining("newer atc4j");
  }

  @Test
  void aJournalInUseIsRefused() {
    try (Run run = journalled().start(problem)) {
      run.step();
      assertThatIllegalArgumentException()
          .isThrownBy(() -> journalled().solve(problem))
          .withMessageContaining("another run");
    }
    assertThat(journalled().solve(problem).converged()).isTrue();
  }

  private Problem scripted(Path home) {
    Program program = Program.of("sh", "model.sh").copy("case").directory(home);
    return Fixtures.joined(
        Fixtures.part("s", "x 0 1 0").analysis(List.of("y"), program).minimize("x + y"));
  }

  @Test
  void aChangedScriptOrCopyIsNoticedOnceTheProgramHasAnswered(@TempDir Path home)
      throws IOException {
    Path script = Files.writeString(home.resolve("model.sh"), "a mistake");
    Path data = Files.createDirectory(home.resolve("case")).resolve("my data");
    Files.writeString(data, "{\"y\": 1}");
    Journal.open(folder, scripted(home)).close();
    Files.writeString(script, "cat case/*");
    Result first = journalled().solve(scripted(home));
    assertThat(first.converged()).isTrue();
    String before = Files.readString(file());

    for (var change : Map.of(script, "model.sh", data, "case").entrySet()) {
      String text = Files.readString(change.getKey());
      Files.writeString(change.getKey(), text + "\n");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> journalled().solve(scripted(home)))
          .withMessageContainingAll(change.getValue(), "\"s\"", "has changed");
      Files.writeString(change.getKey(), text);
    }
    Path moved = Files.createDirectory(home.resolve("moved"));
    Files.move(script, moved.resolve("model.sh"));
    Files.move(data.getParent(), moved.resolve("case"));
    assertThat(journalled().solve(scripted(moved)).replayed()).isEqualTo(first.evaluations());
    assertThat(Files.readString(file())).isEqualTo(before);
  }

  @Test
  void aPythonFunctionIsKnownByItsNameAndItsFile(@TempDir Path home) throws IOException {
    Path script = Files.writeString(home.resolve("m.py"), "f = g = lambda v: {'y': v['x']}");
    Function<String, Result> solve =
        function ->
            journalled()
                .solve(
                    Fixtures.joined(
                        Fixtures.part("s", "x 0 1 1")
                            .analysis(List.of("y"), Program.python(function).directory(home))
                            .minimize("y")));
    long evaluations = solve.apply("m.py:f").evaluations();
    assertThat(solve.apply("m.py:f").replayed()).isEqualTo(evaluations);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solve.apply("m.py:g"))
        .withMessageContaining("different problem");
    Files.writeString(script, "f = lambda v: {'y': -v['x']}");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solve.apply("m.py:f"))
        .withMessageContaining("m.py");
  }

  @Test
  void onADriveWithoutLocksItWorksAndWarns() throws Exception {
    Journal.Locking none =
        file -> {
          throw new IOException("No locks available");
        };
    var tally = new Tally();
    double[] answer = new double[problem.subsystems().get(0).outputs().size()];
    for (int run = 0; run < 2; run++) {
      try (Journal journal = Journal.open(folder, problem, none)) {
        assertThat(journal.warnings()).singleElement().asString().contains("No locks available");
        journal.around(point -> answer, 0, tally).at(new double[] {1});
      }
    }
    assertThat(tally.replayed()).isOne();
    try (Journal journal = Journal.open(folder, problem)) {
      assertThat(journal.warnings()).isEmpty();
    }
  }

  /** These two files were made by the first release, and must never be changed. */
  @Test
  void filesOfFormatOneStillOpenWhole() throws Exception {
    Path fixtures = Fixtures.ROOT.resolve("src/test/resources/format-1");
    Problem stored = ProblemFile.read(fixtures.resolve("problem.yaml"));
    List<String> lines = Files.readAllLines(Files.copy(fixtures.resolve("journal.txt"), file()));
    var format = new JournalFormat(stored);
    var tally = new Tally();
    try (Journal journal = Journal.open(folder, stored)) {
      for (int n = format.header().size(); n < lines.size(); n++) {
        JournalFormat.Entry entry = format.parse(n + 1, lines.get(n));
        assertThat(journal.around(point -> null, entry.subsystem(), tally).at(entry.point()))
            .isEqualTo(entry.answer());
      }
    }
    assertThat(tally.replayed()).isEqualTo(lines.size() - 4L).isGreaterThan(30);
    assertThat(Variants.isRight(journalled().solve(stored))).isTrue();
    assertThat(Files.readAllLines(file())).startsWith(lines.toArray(String[]::new));
  }
}
