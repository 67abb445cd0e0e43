package org.atc4j.internal.calls;

/** Unwinds a local solve that cannot or may not call its model any more. */
public final class Halt extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Why the calls have ended. */
  public enum Reason {
    INTERRUPTED,
    OUT_OF_EVALUATIONS,
    OUT_OF_TIME,
    MODEL_FAILED
  }

  private final Reason reason;

  /** The {@code message} is for the user. */
  public Halt(Reason reason, String message) {
    super(message, null, false, false);
    this.reason = reason;
  }

  /** Throws if this thread has been asked to stop. */
  public static void ifInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw new Halt(Reason.INTERRUPTED, "Interrupted.");
    }
  }

  /** Why the calls have ended. */
  public Reason reason() {
    return reason;
  }
}
