package org.atc4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.atc4j.cli.bench.Variants;
import org.atc4j.coordination.Cluster;
import org.atc4j.coordination.Coordinators;
import org.atc4j.coordination.Result;
import org.atc4j.coordination.Status;
import org.atc4j.model.Problem;
import org.atc4j.model.Program;
import org.atc4j.study.Paper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real worker processes, which have the jar but none of these classes. All is on loopback. */
class ClusterIT {
  private static final String PASSWORD = "for-this-test";
  private static final Result LOCAL =
      Coordinators.auto().solve(Variants.blackBoxes(Paper.sevenVariableA(), subsystem -> 0));

  @TempDir Path folder;
  private final List<Child> workers = new ArrayList<>();
  private final List<Integer> ports = new ArrayList<>();

  ClusterIT() {
    for (int port = 18_500; ports.size() < 3; port++) {
      try (var unused = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        ports.add(port);
      } catch (IOException expected) {
        // It is taken.
      }
    }
  }

  @AfterEach
  void stopWorkers() throws IOException {
    for (Child worker : workers) {
      worker.close();
    }
  }

  private String[] addresses() {
    return ports.stream().map(port -> "127.0.0.1:" + port).toArray(String[]::new);
  }

  private Child launch(int place, String... options) throws IOException {
    var arguments =
        Stream.concat(
            Stream.of(
                "worker", "--port", "" + ports.get(place), "--join", String.join(",", addresses())),
            Stream.of(options));
    workers.add(
        Child.jar(Map.of("ATC4J_TLS_PASSWORD", PASSWORD), arguments.toArray(String[]::new)));
    return workers.get(workers.size() - 1);
  }

  private Child worker(int place, String... options) throws Exception {
    Child worker = launch(place, options);
    worker.awaitOutput("(Worker ready)");
    return worker;
  }

  /** Each call leaves a file named for its subsystem and its process. */
  private Problem traced() {
    String traces = folder.toString();
    return Variants.map(
        Paper.sevenVariableA(),
        subsystem -> {
          String name = subsystem.name();
          return Variants.blackBox(
                  subsystem,
                  5,
                  model ->
                      (in, out) -> {
                        Files.writeString(
                            Path.of(traces, name + "-" + ProcessHandle.current().pid()), "");
                        model.run(in, out);
                      })
              .build();
        });
  }

  private boolean ran(String subsystem, long pid) {
    return Files.exists(folder.resolve(subsystem + "-" + pid));
  }

  @Test
  void workersMayComeAndGoAndASolveOutlivesThemAll() throws Exception {
    Child first = worker(0);
    try (Cluster cluster = Cluster.at(addresses()).patience(Duration.ofSeconds(8))) {
      var joined = new ArrayList<Child>();
      Result changing =
          Coordinators.auto()
              .on(cluster)
              .onRound(
                  round -> {
                    if (round.number() == 1) {
                      joined.add(join(cluster));
                    } else if (round.number() == 3) {
                      CompletableFuture.delayedExecutor(30, TimeUnit.MILLISECONDS)
                          .execute(first::kill);
                    }
                  })
              .solve(traced());
      assertThat(changing.values()).as(changing.message()).isEqualTo(LOCAL.values());
      assertThat(changing.evaluations()).isEqualTo(LOCAL.evaluations());
      assertThat(ran("sp2", first.pid()) && ran("sp2", joined.get(0).pid())).isTrue();
      assertThat(ran("sp2", ProcessHandle.current().pid())).isFalse();

      var careful = Coordinators.auto().on(cluster).checkpoint(folder.resolve("checkpoint"));
      Result lost =
          careful
              .onRound(
                  round -> {
                    if (round.number() == 3) {
                      joined.get(0).kill();
                    }
                  })
              .solve(traced());
      assertThat(lost.status()).isEqualTo(Status.MODEL_FAILED);
      assertThat(lost.message()).contains("no worker", "for 8 s");

      worker(2);
      Child.await("the caller to reconnect", () -> cluster.workers() == 1);
      Result resumed = careful.solve(traced());
      assertThat(resumed.values()).as(resumed.message()).isEqualTo(LOCAL.values());
      assertThat(resumed.replayed()).isEqualTo(lost.history().longColumn("evaluations").get(2));
    }
  }

  private Child join(Cluster cluster) {
    try {
      Child second = worker(1);
      Child.await("the caller to see it", () -> cluster.workers() == 2);
      return second;
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void tagsChooseWorkersAndProgramsRunThere() throws Exception {
    Child plain = worker(0);
    Child licensed = worker(1, "--tag", "solver", "--slots", "2");
    try (Cluster cluster = Cluster.at(addresses())) {
      Problem tagged =
          Variants.map(
              traced(),
              each ->
                  each.name().equals("sp2") ? each.toBuilder().requires("solver").build() : each);
      assertThat(Coordinators.auto().on(cluster).solve(tagged).values()).isEqualTo(LOCAL.values());
      assertThat(ran("sp2", licensed.pid())).isTrue();
      assertThat(ran("sp2", plain.pid())).isFalse();

      Problem unserved = Variants.map(tagged, each -> each.toBuilder().requires("other").build());
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Coordinators.auto().on(cluster).solve(unserved))
          .withMessageContaining("--tag other");

      Problem failing =
          Fixtures.joined(
              Fixtures.part("s", "x 0")
                  .analysis(
                      List.of("y"),
                      (in, out) -> {
                        throw new IOException("no mesh");
                      }));
      assertThat(Coordinators.auto().on(cluster).solve(failing).message())
          .contains("failed at its start", "IOException: no mesh");
    }
    String file = Fixtures.EXAMPLES.resolve("cantilever-python.yaml").toString();
    try (Child remote = Child.jar(Map.of(), "solve", file, "--json", "--cluster", addresses()[0])) {
      assertThat(remote.exitCode()).as(remote.output()).isZero();
      assertThat(remote.output())
          .contains(
              "\"objective\" : "
                  + Coordinators.auto()
                      .solve(Fixtures.example("cantilever-python.yaml"))
                      .objective());
    }
  }

  @Test
  void aWorkersPythonLastsForOneSolveAndNotBeyondItsCaller() throws Exception {
    worker(0, "--slots", "2");
    Path pids = folder.resolve("pids");
    Files.writeString(
        folder.resolve("model.py"),
        """
        import os, time
        with open(os.path.join(os.path.dirname(__file__), "pids"), "a") as file:
            print(os.getpid(), file=file)
        def bowl(v): return {"y": (v["x"] - 3)**2}
        def slow(v): time.sleep(600)
        """);
    Program bowl = Program.python("model.py:bowl").directory(folder);
    Problem problem =
        Fixtures.joined(Fixtures.part("s", "x 0").analysis(List.of("y"), bowl).minimize("y"));
    try (Cluster cluster = Cluster.at(addresses())) {
      Result remote = Coordinators.auto().on(cluster).solve(problem);
      assertThat(Files.readAllLines(pids)).hasSize(1);
      awaitEnd(pids);
      assertThat(remote.values()).isEqualTo(Coordinators.auto().solve(problem).values());
    }
    Path file =
        Files.writeString(
            folder.resolve("slow.yaml"),
            "subsystems: {s: {variables: {x: {}}, analysis: {python: 'model.py:slow', outputs:"
                + " y}}}");
    try (Child caller =
        Child.jar(Map.of(), "solve", file.toString(), "--cluster", addresses()[0])) {
      Child.await("a third Python", () -> Files.readAllLines(pids).size() == 3);
      caller.kill();
    }
    awaitEnd(pids);
  }

  private static void awaitEnd(Path pids) throws Exception {
    for (String pid : Files.readAllLines(pids)) {
      Child.await("Python to end", () -> ProcessHandle.of(Long.parseLong(pid)).isEmpty());
    }
  }

  @Test
  void withoutATrustedCertificateNoNodeJoinsOrSubmits() throws Exception {
    Path own = key("own");
    Path stranger = key("stranger");
    Path trust = folder.resolve("trust.p12");
    keytool("-exportcert", "-alias", "node", "-keystore", own.toString(), "-file", "own.cer");
    keytool(
        "-importcert",
        "-noprompt",
        "-alias",
        "own",
        "-file",
        "own.cer",
        "-keystore",
        trust.toString());
    worker(0, "--key-store", own.toString(), "--trust-store", trust.toString());
    Child intruder =
        launch(1, "--key-store", stranger.toString(), "--trust-store", trust.toString());

    Cluster brief = Cluster.at(addresses()[0]).patience(Duration.ofSeconds(2));
    for (Cluster refused : List.of(brief, brief.tls(stranger, trust, PASSWORD))) {
      assertThatIllegalStateException()
          .isThrownBy(() -> Coordinators.auto().on(refused).solve(traced()))
          .withMessageContaining("Could not join");
    }
    // The port for calls, too, wants a certificate.
    assertThatThrownBy(() -> speakWithoutKey(trust, ports.get(0) + 100))
        .isInstanceOf(IOException.class);
    try (Cluster trusted = Cluster.at(addresses()[0]).tls(own, trust, PASSWORD)) {
      Child.await("the stranger to give up", () -> !intruder.output().isEmpty());
      assertThat(Coordinators.auto().on(trusted).solve(traced()).values())
          .isEqualTo(LOCAL.values());
      assertThat(trusted.workers()).isOne();
      assertThat(ran("sp1", intruder.pid())).isFalse();
    }
  }

  private static void speakWithoutKey(Path trust, int port) throws Exception {
    var trusted = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trusted.init(KeyStore.getInstance(trust.toFile(), PASSWORD.toCharArray()));
    var context = SSLContext.getInstance("TLSv1.2");
    context.init(null, trusted.getTrustManagers(), null);
    SSLSocket socket;
    try {
      socket =
          (SSLSocket)
              context.getSocketFactory().createSocket(InetAddress.getLoopbackAddress(), port);
    } catch (IOException e) {
      throw new AssertionError("The worker does not listen at " + port, e);
    }
    try (socket) {
      socket.startHandshake();
    }
  }

  private Path key(String name) throws Exception {
    keytool(
        "-genkeypair",
        "-alias",
        "node",
        "-keyalg",
        "EC",
        "-dname",
        "CN=" + name,
        "-keystore",
        name + ".p12");
    return folder.resolve(name + ".p12");
  }

  private void keytool(String... arguments) throws Exception {
    var command =
        Stream.concat(
            Stream.of(
                Path.of(Child.JAVA).resolveSibling("keytool").toString(), "-storepass", PASSWORD),
            Stream.of(arguments));
    Child.run(folder, Map.of(), command.toArray(String[]::new));
  }
}
