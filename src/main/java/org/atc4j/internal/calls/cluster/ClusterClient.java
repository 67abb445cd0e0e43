package org.atc4j.internal.calls.cluster;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import javax.cache.CacheException;
import org.apache.ignite.Ignite;
import org.apache.ignite.IgniteException;
import org.apache.ignite.IgniteInterruptedException;
import org.apache.ignite.IgniteState;
import org.apache.ignite.Ignition;
import org.apache.ignite.cluster.ClusterGroup;
import org.apache.ignite.lang.IgniteFuture;
import org.atc4j.internal.calls.AnalysisCall;
import org.atc4j.internal.calls.Failure;
import org.atc4j.internal.calls.Halt;
import org.atc4j.internal.calls.ModelCall;
import org.atc4j.internal.calls.Site;
import org.atc4j.model.Subsystem;

/**
 * A caller's connection to a cluster. Ignite picks the worker for a call, and another if it dies.
 */
public final class ClusterClient implements AutoCloseable {
  private final ClusterSettings settings;
  private final Ignite ignite;

  /** Connects, or throws with the reason. */
  public ClusterClient(ClusterSettings settings) {
    this.settings = settings;
    this.ignite = ClusterNodes.startClient(settings);
  }

  /** False once it has been without any worker for longer than its patience. */
  public boolean isRunning() {
    return Ignition.state(ignite.name()) == IgniteState.STARTED;
  }

  /** How many workers there are now. */
  public int workers() {
    return count(Optional.empty());
  }

  private int count(Optional<String> tag) {
    try {
      return able(tag).nodes().size();
    } catch (IgniteException | IllegalStateException disconnected) {
      return 0;
    }
  }

  private ClusterGroup able(Optional<String> tag) {
    ClusterGroup all = ignite.cluster().forServers();
    return tag.map(name -> all.forAttribute(ClusterNodes.TAG + name, true)).orElse(all);
  }

  /** The place for one solve's models. Each gets a new key, so none is ever served stale. */
  public Site site() {
    Set<String> keys = new HashSet<>();
    return new Site() {
      @Override
      public ModelCall host(Subsystem subsystem, AnalysisCall call) {
        var hosted =
            new Hosted(
                subsystem, UUID.randomUUID().toString(), Parcel.pack(subsystem.name(), call));
        Optional<String> tag = subsystem.handling().tag();
        if (tag.isPresent() && count(tag) == 0 && workers() > 0) {
          throw new IllegalArgumentException(
              "Subsystem \""
                  + subsystem.name()
                  + "\" requires the tag \""
                  + tag.get()
                  + "\", which no worker carries. Start one with --tag "
                  + tag.get()
                  + ".");
        }
        keys.add(hosted.key);
        return hosted;
      }

      @Override
      public void close() {
        try {
          ignite.getOrCreateCache(ClusterNodes.models()).removeAllAsync(keys);
        } catch (IgniteException | CacheException | IllegalStateException expected) {
          // The workers are gone, and the models with them.
        }
      }
    };
  }

  private final class Hosted implements ModelCall {
    private final Subsystem subsystem;
    private final String key;
    private final byte[] parcel;
    private boolean sent;

    Hosted(Subsystem subsystem, String key, byte[] parcel) {
      this.subsystem = subsystem;
      this.key = key;
      this.parcel = parcel;
    }

    @Override
    public double[] at(double[] point) throws InterruptedException, Failure.Reported {
      long lostAt = 0;
      for (int attempt = 0; ; attempt++) {
        String trouble = "its model was lost";
        try {
          send(attempt > 0);
          Object reply =
              await(
                  ignite
                      .compute(able(subsystem.handling().tag()))
                      .callAsync(new RemoteCall(key, ignite.cluster().localNode().id(), point)));
          if (reply instanceof double[] answer) {
            return answer;
          } else if (reply instanceof String failure) {
            throw new Failure.Reported(failure);
          }
        } catch (IgniteException | CacheException | IllegalStateException e) {
          Halt.ifInterrupted();
          trouble = String.valueOf(e.getMessage()).replaceFirst("(?s) ?\\[.*", "");
        }
        lostAt = attempt == 0 ? System.nanoTime() : lostAt;
        if (System.nanoTime() - lostAt > settings.patience().toNanos()) {
          throw new Halt(
              Halt.Reason.MODEL_FAILED,
              "The cluster has had no worker for subsystem \""
                  + subsystem.name()
                  + "\" for "
                  + settings.patience().toSeconds()
                  + " s ("
                  + trouble
                  + "). Start a worker and solve again; with a checkpoint, no finished call is"
                  + " repeated.");
        }
        Thread.sleep(200);
      }
    }

    /** Once a solve, and again only if every worker that held the model has gone. */
    private synchronized void send(boolean doubtful) {
      if (!sent || doubtful) {
        var models = ignite.getOrCreateCache(ClusterNodes.models());
        if (!sent || !models.containsKey(key)) {
          models.put(key, parcel);
        }
        sent = true;
      }
    }

    private static Object await(IgniteFuture<Object> future) throws InterruptedException {
      try {
        return future.get();
      } catch (IgniteInterruptedException e) {
        Thread.interrupted();
        future.cancel();
        throw new InterruptedException();
      }
    }
  }

  @Override
  public void close() {
    ignite.close();
  }
}
