package org.atc4j;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A process that a test has started. Closing it kills it, with all that it started. */
final class Child implements AutoCloseable {
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();
  static final Path JAR = Fixtures.ROOT.resolve("target/atc4j.jar");

  private final Process process;
  private final Path log;

  Child(Path folder, Map<String, String> environment, List<String> command) throws IOException {
    log = Files.createTempFile("atc4j-test-", ".log");
    var builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().putAll(environment);
    process = builder.start();
  }

  static Child jar(Map<String, String> environment, String... arguments) throws IOException {
    var command =
        Stream.concat(
            Stream.of(JAVA, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-jar", JAR.toString()),
            Stream.of(arguments));
    return new Child(Fixtures.ROOT, environment, command.toList());
  }

  /** Runs a command that must succeed, and returns what it printed. */
  static String run(Path folder, Map<String, String> environment, String... command)
      throws Exception {
    try (var child = new Child(folder, environment, List.of(command))) {
      assertThat(child.exitCode())
          .as(() -> String.join(" ", command) + "\n" + child.output())
          .isZero();
      return child.output();
    }
  }

  static void await(String what, Callable<Boolean> condition) throws Exception {
    long end = System.nanoTime() + TimeUnit.MINUTES.toNanos(3);
    while (!condition.call()) {
      assertThat(end - System.nanoTime()).as("time left to wait for " + what).isPositive();
      Thread.sleep(10);
    }
  }

  /** Waits for the process to print this, and returns the first group. */
  String awaitOutput(String pattern) throws Exception {
    await(pattern, () -> !process.isAlive() || Pattern.compile(pattern).matcher(output()).find());
    Matcher match = Pattern.compile(pattern).matcher(output());
    assertThat(match.find()).as(output()).isTrue();
    return match.group(1);
  }

  int exitCode() throws InterruptedException {
    assertThat(process.waitFor(19, TimeUnit.MINUTES)).as(this::output).isTrue();
    return process.exitValue();
  }

  long pid() {
    return process.pid();
  }

  String output() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** With SIGKILL. */
  void kill() {
    List<ProcessHandle> descendants = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    descendants.forEach(ProcessHandle::destroyForcibly);
  }

  @Override
  public void close() throws IOException {
    kill();
    Files.deleteIfExists(log);
  }
}
