package org.atc4j.internal.calls;

/** A call that gave no answer, in words and as it was thrown. */
public record Failure(String description, Throwable cause) {

  /** A failure of which only the words are left, as one from a journal or another machine. */
  public static final class Reported extends Exception {
    private static final long serialVersionUID = 1;

    /** The explanation is shown as it is. */
    public Reported(String explanation) {
      super(explanation, null, false, false);
    }
  }

  /** Throws again what is no fault of the model's, or too grave to step back from. */
  public static Throwable ofModel(Throwable thrown) {
    if (thrown instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    Halt.ifInterrupted();
    if (thrown instanceof Halt halt) {
      throw halt;
    }
    if (thrown instanceof OutOfMemoryError) {
      throw new Halt(
          Halt.Reason.MODEL_FAILED, "A model ran out of memory. Give Java more with -Xmx.");
    }
    return thrown;
  }

  /** A notebook shows only the outermost message, so the root cause goes into it. */
  public static String explain(Throwable thrown) {
    if (thrown instanceof Reported) {
      return String.valueOf(thrown.getMessage());
    }
    Throwable root = thrown;
    for (int depth = 0; root.getCause() != null && depth < 20; depth++) {
      root = root.getCause();
    }
    String text = thrown.getClass().getSimpleName();
    text += thrown.getMessage() == null ? "" : ": " + thrown.getMessage();
    return root == thrown || text.contains(root.toString()) ? text : text + " (from " + root + ")";
  }
}
