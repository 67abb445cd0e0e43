package org.atc4j.internal.calls.program;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.OptionalInt;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** A process and all that it starts, none of which outlives a time limit, an interrupt or Java. */
final class ProcessTree {
  /** Children inherit this variable, which finds them even once their parent has gone. */
  private static final String MARK = "ATC4J_CALL";

  /** How often the members are looked for, and how long the last of them is waited for. */
  private static final int PASSES = 10;

  private static final Duration DYING = Duration.ofSeconds(1);

  private static final Set<ProcessTree> RUNNING = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> RUNNING.forEach(ProcessTree::kill)));
  }

  private final Process process;
  private final String mark = UUID.randomUUID().toString();
  private volatile boolean killed;

  /** Starts the process, which the caller must {@link #kill} in the end. */
  ProcessTree(ProcessBuilder builder) throws IOException {
    builder.environment().put(MARK, mark);
    process = builder.start();
    RUNNING.add(this);
  }

  /** The exit code; empty if the time ran out. */
  static OptionalInt run(ProcessBuilder builder, Duration limit)
      throws IOException, InterruptedException {
    var tree = new ProcessTree(builder);
    try {
      boolean ended =
          tree.process.waitFor(TimeUnit.MILLISECONDS.convert(limit), TimeUnit.MILLISECONDS);
      tree.requireNotKilled();
      return ended ? OptionalInt.of(tree.process.exitValue()) : OptionalInt.empty();
    } finally {
      RUNNING.remove(tree);
      if (tree.process.isAlive()) {
        tree.kill();
      }
    }
  }

  Process process() {
    return process;
  }

  /** A process that was killed from another thread has not failed. */
  void requireNotKilled() throws InterruptedException {
    if (killed) {
      throw new InterruptedException("The solve or Java is ending.");
    }
  }

  /** Waits even in a thread that has been interrupted. */
  void awaitEnd(Duration limit) {
    process.onExit().completeOnTimeout(process, limit.toMillis(), TimeUnit.MILLISECONDS).join();
  }

  void kill() {
    killed = true;
    var members = new ArrayList<>(process.descendants().toList());
    // Not through the Process, which would first wait for anyone who is writing to its input.
    process.toHandle().destroyForcibly();
    // A member may start another while it is being killed, so look until none is left.
    for (int pass = 0; pass < PASSES && (pass == 0 || !members.isEmpty()); pass++) {
      members.forEach(ProcessHandle::destroyForcibly);
      members = new ArrayList<>(ProcessHandle.allProcesses().filter(this::isMarked).toList());
    }
    awaitEnd(DYING);
    RUNNING.remove(this);
  }

  private boolean isMarked(ProcessHandle other) {
    try {
      Path environment = Path.of("/proc", Long.toString(other.pid()), "environ");
      return Files.readString(environment, ISO_8859_1).contains(MARK + "=" + mark);
    } catch (IOException notLinuxOrNotOurs) {
      return false;
    }
  }
}
