package org.atc4j.coordination;

/** How a solve ended. Only {@link #CONVERGED} vouches for the design. */
public enum Status {
  /** The links agree, every subsystem is feasible and the whole is stationary. */
  CONVERGED,
  /** The chosen {@link StopRule} fired, which proves none of those three. */
  STOP_RULE_MET,
  /** The limit on rounds, evaluations or time was reached. */
  LIMIT_REACHED,
  /** No feasible point of one subsystem was found, whatever its links. */
  SUBSYSTEM_INFEASIBLE,
  /** Each subsystem is feasible, but no point was found at which they agree. */
  LINKS_INFEASIBLE,
  /** The objective improves without end. */
  UNBOUNDED,
  /** The method has stopped making progress. */
  STALLED,
  /** The linked values or the multipliers have run away. */
  DIVERGED,
  /** A model gave no answer, and stepping back did not help. */
  MODEL_FAILED,
  /** The thread was interrupted. */
  INTERRUPTED
}
