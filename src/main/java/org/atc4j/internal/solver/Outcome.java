package org.atc4j.internal.solver;

/** How a local solve ended. */
public enum Outcome {
  /** Feasible and stationary, within the tolerance or the noise of the differences. */
  OPTIMAL,
  /** Stopped early, as its {@link Effort} asked. */
  UNFINISHED,
  /** No step along the slopes helps, although they say that one should. */
  STALLED,
  /** The violation has a minimum above zero, from several starts. */
  INFEASIBLE,
  /** The cost falls without end. */
  UNBOUNDED
}
