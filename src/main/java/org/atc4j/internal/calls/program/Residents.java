package org.atc4j.internal.calls.program;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.atc4j.model.Program;

/** The long-lived processes of one program: as many as have been busy at once. */
final class Residents {
  private final List<Resident> all = new ArrayList<>();
  private final Deque<Resident> idle = new ArrayDeque<>();
  private boolean closed;

  /** An idle process, which is the caller's until it is released or killed. */
  synchronized Optional<Resident> take() {
    return Optional.ofNullable(idle.poll());
  }

  /** A new process, which is the caller's likewise. */
  synchronized Resident start(Program program, Scratch scratch)
      throws IOException, InterruptedException {
    if (closed) {
      throw new InterruptedException("The solve has ended.");
    }
    var resident = new Resident(program, scratch);
    all.add(resident);
    return resident;
  }

  synchronized void release(Resident resident) {
    if (!closed) {
      idle.push(resident);
    }
  }

  void kill(Resident resident) {
    resident.kill();
    synchronized (this) {
      all.remove(resident);
    }
  }

  /** Ends every process, and removes its folder. */
  synchronized void close() {
    closed = true;
    idle.forEach(Resident::dismiss);
    idle.forEach(Resident::awaitEnd);
    for (Resident resident : all) {
      resident.kill();
      Scratch.delete(resident.scratch().folder());
    }
    idle.clear();
    all.clear();
  }
}
