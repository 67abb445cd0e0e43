package org.atc4j.internal.calls;

import org.atc4j.model.Subsystem;

/** Where black boxes run. */
public interface Site extends AutoCloseable {
  /** Prepares the calls of one subsystem's black box, or throws if it cannot run there. */
  ModelCall host(Subsystem subsystem, AnalysisCall call);

  @Override
  default void close() {}

  /** In the thread that asks. */
  static Site here() {
    return (subsystem, call) -> call;
  }
}
