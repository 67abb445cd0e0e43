package org.atc4j.internal.calls;

/** What one output of a subsystem is. */
public enum Role {
  /** A term of the objective, to be minimised. */
  OBJECTIVE,
  /** At most zero where feasible. */
  INEQUALITY,
  /** Zero where feasible. */
  EQUALITY,
  /** A variable, repeated as an output so that anything which can be linked is an output. */
  VARIABLE,
  /** A response that the black box gives. */
  ANALYSIS,
  /** A response that a formula gives. */
  RESPONSE;

  /** Whether the output must be zero or at most zero. */
  public boolean isConstraint() {
    return this == INEQUALITY || this == EQUALITY;
  }
}
