package org.atc4j;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.atc4j.cli.bench.Variants;
import org.atc4j.coordination.Coordinators;
import org.atc4j.coordination.Result;
import org.atc4j.model.Problem;
import org.atc4j.study.Paper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KilledRunIT {
  @TempDir Path folder;

  /** Each call, as it begins, adds one byte to a file. */
  private static Problem counted(Path calls, int millis) {
    String file = calls.toString();
    return Variants.map(
        Paper.sevenVariableA(),
        subsystem ->
            Variants.blackBox(
                    subsystem,
                    millis,
                    model ->
                        (in, out) -> {
                          Files.write(Path.of(file), new byte[1], CREATE, APPEND);
                          model.run(in, out);
                        })
                .build());
  }

  /** The run that gets killed. It never ends by itself. */
  public static void main(String[] arguments) {
    Coordinators.auto()
        .checkpoint(Path.of(arguments[0]))
        .onRound(
            round -> {
              while (round.isLast()) {
                LockSupport.park();
              }
            })
        .solve(counted(Path.of(arguments[1]), 3));
  }

  @Test
  void aRunKilledAtAnyMomentResumesToTheSameDigits() throws Exception {
    Result whole = Coordinators.auto().solve(counted(folder.resolve("whole"), 0));
    for (int moment = 0; moment < 20; moment++) {
      Path checkpoint = folder.resolve("checkpoint" + moment);
      Path calls = folder.resolve("calls" + moment);
      long begun = 1 + moment * (whole.evaluations() - 20) / 20;
      var resuming = Coordinators.auto().checkpoint(checkpoint);
      var command =
          List.of(
              Child.JAVA,
              "-XX:TieredStopAtLevel=1",
              "-XX:+UseSerialGC",
              "-cp",
              System.getProperty("java.class.path"),
              getClass().getName(),
              checkpoint.toString(),
              calls.toString());
      try (var victim = new Child(folder, Map.of(), command)) {
        Child.await("call " + begun, () -> Files.exists(calls) && Files.size(calls) >= begun);
        if (moment == 0) {
          assertThatIllegalArgumentException()
              .isThrownBy(() -> resuming.solve(counted(calls, 0)))
              .withMessageContaining("another run");
        }
      }

      Result resumed = resuming.solve(counted(calls, 0));

      assertThat(resumed.values()).isEqualTo(whole.values());
      assertThat(resumed.evaluations()).isEqualTo(whole.evaluations());
      assertThat(Files.size(calls) - whole.evaluations())
          .as("repeated calls, at most one a subsystem")
          .isBetween(0L, 3L);
    }
  }
}
