package org.atc4j.internal.calls.cluster;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.ignite.IgniteCache;
import org.apache.ignite.Ignition;
import org.apache.ignite.lang.IgniteCallable;
import org.atc4j.internal.calls.Failure;
import org.atc4j.internal.calls.ModelCall;

/**
 * One call on a worker. It gives the answer, or the failure in words, or false for no such model.
 */
final class RemoteCall implements IgniteCallable<Object> {
  private static final long serialVersionUID = 1;

  /** The models that this worker has unpacked. */
  private static final Map<String, ModelCall> UNPACKED = new ConcurrentHashMap<>();

  private static volatile long lastSweep = System.nanoTime();

  private final String key;
  private final double[] point;

  RemoteCall(String key, double[] point) {
    this.key = key;
    this.point = point;
  }

  @Override
  public Object call() {
    try {
      ModelCall model = UNPACKED.get(key);
      if (model == null) {
        IgniteCache<String, byte[]> models = Ignition.localIgnite().cache(ClusterNodes.MODELS);
        byte[] parcel = models == null ? null : models.get(key);
        if (models == null || parcel == null) {
          return false;
        }
        model = unpack(parcel, models);
      }
      return answer(model);
    } catch (IOException | ClassNotFoundException | LinkageError e) {
      return "A worker could not load the model ("
          + Failure.explain(e)
          + "). It needs the same atc4j, and a Java at least as new.";
    }
  }

  private Object answer(ModelCall model) {
    try {
      return model.at(point);
    } catch (InterruptedException stopping) {
      return false;
    } catch (Throwable thrown) {
      return Failure.explain(thrown);
    }
  }

  /** Also forgets, now and then, the models of solves that have ended. */
  private ModelCall unpack(byte[] parcel, IgniteCache<String, byte[]> models)
      throws IOException, ClassNotFoundException {
    if (System.nanoTime() - lastSweep > 10e9) {
      lastSweep = System.nanoTime();
      UNPACKED.keySet().removeIf(old -> !models.containsKey(old));
    }
    ModelCall model = Parcel.unpack(parcel);
    UNPACKED.put(key, model);
    return model;
  }
}
