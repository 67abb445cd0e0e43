package org.atc4j.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.atc4j.internal.calls.cluster.ClusterSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that a worker and a caller share. */
final class NetworkOptions {
  private static final String PASSWORD = "ATC4J_TLS_PASSWORD";

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      description =
          "This machine's address in the cluster (default: 127.0.0.1). Any other needs TLS.")
  String bind = "127.0.0.1";

  @Option(
      names = "--key-store",
      paramLabel = "FILE",
      description =
          "This node's PKCS12 key, for mutual TLS. The password is read from " + PASSWORD + ".")
  private @Nullable Path keyStore;

  @Option(
      names = "--trust-store",
      paramLabel = "FILE",
      description = "The PKCS12 certificates that this node trusts.")
  private @Nullable Path trustStore;

  Optional<ClusterSettings.Tls> tls() {
    if (keyStore == null && trustStore == null) {
      return Optional.empty();
    }
    String password = System.getenv(PASSWORD);
    if (keyStore == null || trustStore == null || password == null) {
      throw new IllegalArgumentException(
          "TLS needs --key-store, --trust-store and the environment variable " + PASSWORD + ".");
    }
    return Optional.of(new ClusterSettings.Tls(keyStore, trustStore, password));
  }
}
