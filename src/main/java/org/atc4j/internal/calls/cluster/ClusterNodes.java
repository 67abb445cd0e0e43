package org.atc4j.internal.calls.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.Duration;
import org.apache.ignite.Ignite;
import org.apache.ignite.IgniteException;
import org.apache.ignite.Ignition;
import org.apache.ignite.cache.CacheMode;
import org.apache.ignite.cache.CacheWriteSynchronizationMode;
import org.apache.ignite.cache.affinity.rendezvous.RendezvousAffinityFunction;
import org.apache.ignite.configuration.CacheConfiguration;
import org.apache.ignite.configuration.DataRegionConfiguration;
import org.apache.ignite.configuration.DataStorageConfiguration;
import org.apache.ignite.configuration.IgniteConfiguration;
import org.apache.ignite.failure.StopNodeFailureHandler;
import org.apache.ignite.logger.NullLogger;
import org.apache.ignite.spi.collision.fifoqueue.FifoQueueCollisionSpi;
import org.apache.ignite.spi.communication.tcp.TcpCommunicationSpi;
import org.apache.ignite.spi.discovery.tcp.TcpDiscoverySpi;
import org.apache.ignite.spi.discovery.tcp.ipfinder.vm.TcpDiscoveryVmIpFinder;
import org.apache.ignite.ssl.SslContextFactory;
import org.atc4j.internal.calls.program.Scratch;

/** Starts Ignite's nodes, with static addresses and with all that atc4j does not use turned off. */
public final class ClusterNodes {
  /** The cache in which each solve's models wait for any worker that needs them. */
  static final String MODELS = "atc4j-models";

  static final String TAG = "atc4j.tag.";

  private ClusterNodes() {}

  /**
   * Starts a worker in this process, and returns the port at which others find it.
   *
   * @param port zero for the first free one of the usual ports
   */
  public static int startWorker(ClusterSettings settings, int port, int slots, List<String> tags) {
    IgniteConfiguration node = common(settings);
    var discovery = (TcpDiscoverySpi) node.getDiscoverySpi();
    int first = port == 0 ? ClusterSettings.FIRST_PORT : port;
    discovery.setLocalPort(first).setLocalPortRange(port == 0 ? ClusterSettings.PORTS : 0);
    ((TcpCommunicationSpi) node.getCommunicationSpi()).setLocalPort(first + ClusterSettings.CALLS);
    Map<String, Object> attributes = new HashMap<>();
    tags.forEach(tag -> attributes.put(TAG + tag, true));
    node.setUserAttributes(attributes)
        .setPublicThreadPoolSize(slots + 1)
        .setCollisionSpi(new FifoQueueCollisionSpi().setParallelJobsNumber(slots));
    var unused = start(node, settings);
    return discovery.getLocalPort();
  }

  static Ignite startClient(ClusterSettings settings) {
    // By default Ignite would halt the caller's whole program, or notebook, once it gives up.
    IgniteConfiguration node =
        common(settings).setClientMode(true).setFailureHandler(new StopNodeFailureHandler());
    ((TcpDiscoverySpi) node.getDiscoverySpi()).setReconnectDelay(250);
    return start(node, settings);
  }

  private static Ignite start(IgniteConfiguration node, ClusterSettings settings) {
    try {
      return Ignition.start(node);
    } catch (IgniteException e) {
      Throwable root = e;
      while (root.getCause() != null) {
        root = root.getCause();
      }
      throw new IllegalStateException(
          "Could not join the cluster at "
              + String.join(", ", settings.peers())
              + ". Check that a worker runs there, and that both sides use TLS or neither, and"
              + " trust each other's certificates. Ignite says: "
              + String.valueOf(root.getMessage()).replaceFirst("(?s) ?[\\[(].*", ""),
          e);
    }
  }

  private static IgniteConfiguration common(ClusterSettings settings) {
    settings.requireSafe();
    // Ignite reads these only as system properties.
    Map.of(
            "IGNITE_UPDATE_NOTIFIER", "false",
            "IGNITE_QUIET", "true",
            "IGNITE_NO_ASCII", "true",
            "IGNITE_MBEANS_DISABLED", "true",
            "IGNITE_PERFORMANCE_SUGGESTIONS_DISABLED", "true",
            "IGNITE_JVM_PAUSE_DETECTOR_DISABLED", "true")
        .forEach(System::setProperty);
    var discovery =
        new TcpDiscoverySpi()
            .setIpFinder(new TcpDiscoveryVmIpFinder().setAddresses(settings.peersWithPorts()));
    discovery.setJoinTimeout(settings.patience().toMillis());
    var memory =
        new DataRegionConfiguration()
            .setName("models")
            .setInitialSize(32L << 20)
            .setMaxSize(1L << 30);
    var node =
        new IgniteConfiguration()
            .setIgniteInstanceName("atc4j-" + UUID.randomUUID())
            .setClassLoader(ClusterNodes.class.getClassLoader())
            .setLocalHost(settings.host())
            .setDiscoverySpi(discovery)
            .setCommunicationSpi(
                new TcpCommunicationSpi()
                    .setLocalPort(ClusterSettings.FIRST_PORT + ClusterSettings.CALLS))
            .setConnectorConfiguration(null)
            .setClientConnectorConfiguration(null)
            .setPeerClassLoadingEnabled(false)
            .setGridLogger(new NullLogger())
            .setMetricsLogFrequency(0)
            .setWorkDirectory(scratch().toString())
            .setDataStorageConfiguration(
                new DataStorageConfiguration().setDefaultDataRegionConfiguration(memory));
    ClusterSettings.Tls tls = settings.tls();
    if (tls != null) {
      var factory = new SslContextFactory();
      factory.setKeyStoreType("PKCS12");
      factory.setKeyStoreFilePath(tls.keyStore().toString());
      factory.setKeyStorePassword(tls.password().toCharArray());
      factory.setTrustStoreType("PKCS12");
      factory.setTrustStoreFilePath(tls.trustStore().toString());
      factory.setTrustStorePassword(tls.password().toCharArray());
      node.setSslContextFactory(factory);
    }
    return node;
  }

  /** What a caller that crashed has left in it expires. */
  static CacheConfiguration<String, byte[]> models() {
    return new CacheConfiguration<String, byte[]>(MODELS)
        .setCacheMode(CacheMode.REPLICATED)
        .setAffinity(new RendezvousAffinityFunction(false, 4))
        .setWriteSynchronizationMode(CacheWriteSynchronizationMode.FULL_SYNC)
        .setExpiryPolicyFactory(CreatedExpiryPolicy.factoryOf(new Duration(TimeUnit.DAYS, 1)));
  }

  private static Path scratch() {
    try {
      Path folder = Scratch.create("atc4j-ignite-");
      Runtime.getRuntime().addShutdownHook(new Thread(() -> Scratch.delete(folder)));
      return folder;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
