package org.atc4j.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.atc4j.internal.calls.cluster.ClusterNodes;
import org.atc4j.internal.calls.cluster.ClusterSettings;
import org.atc4j.internal.calls.cluster.LocalWorkers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Joins a cluster, or begins one. */
@Command(
    name = "worker",
    description = "Runs the model calls that it is sent, until it is stopped.",
    sortOptions = false)
final class WorkerCommand implements Callable<Integer> {
  @Option(
      names = "--join",
      paramLabel = "ADDRESS",
      split = ",",
      description = "Other workers, as host or host:port (default: this machine's).")
  private List<String> peers = new ArrayList<>();

  @Option(
      names = "--slots",
      paramLabel = "N",
      description = "How many calls run at once (default: 1).")
  private int slots = 1;

  @Option(
      names = "--tag",
      paramLabel = "TAG",
      split = ",",
      description = "What this machine offers, for subsystems that require it.")
  private List<String> tags = new ArrayList<>();

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "Where others find it (default: the first free one from 47500).")
  private int port;

  @Mixin private NetworkOptions network = new NetworkOptions();

  @Override
  public Integer call() throws InterruptedException {
    if (slots < 1 || slots > 10_000 || port < 0 || port > 65_000) {
      throw new IllegalArgumentException("--slots must be 1 to 10000, and --port 1 to 65000.");
    }
    ClusterSettings.requireIgnite();
    // A worker that lists itself may begin a cluster when none of the others is there yet.
    var addresses = new ArrayList<>(peers);
    addresses.add(network.bind + (port == 0 ? "" : ":" + port));
    ClusterSettings plain = ClusterSettings.loopback().withHost(network.bind).withPeers(addresses);
    ClusterSettings settings =
        network
            .tls()
            .map(tls -> plain.withTls(tls.keyStore(), tls.trustStore(), tls.password()))
            .orElse(plain);
    int taken = ClusterNodes.startWorker(settings, port, slots, tags);
    System.out.println(
        LocalWorkers.READY
            + " at "
            + network.bind
            + ":"
            + taken
            + ", with slots "
            + slots
            + " and tags "
            + tags
            + ". Stop it with Ctrl-C.");
    new CountDownLatch(1).await();
    return 0;
  }
}
