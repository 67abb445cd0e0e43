package org.atc4j.internal.calls;

/** What one output of a {@link Model} is for. */
public enum Role {
  /** A term of the objective, to be minimised. */
  OBJECTIVE,
  /** At most zero where feasible. */
  INEQUALITY,
  /** Zero where feasible. */
  EQUALITY,
  /** A variable, repeated as an output so that anything which can be linked is an output. */
  VARIABLE,
  /** A response. */
  RESPONSE,
  /** The inconsistency of a link in a merged model, which is zero where feasible. */
  LINK;

  /** Whether the output must be zero or at most zero. */
  public boolean isConstraint() {
    return this == INEQUALITY || isEquality();
  }

  /** Whether the output must be zero. */
  public boolean isEquality() {
    return this == EQUALITY || this == LINK;
  }

  /** By how much a value of this output is infeasible. */
  public double violation(double value) {
    return isEquality() ? Math.abs(value) : this == INEQUALITY ? Math.max(0, value) : 0;
  }
}
