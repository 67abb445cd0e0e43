package org.atc4j.coordination;

import java.util.Optional;
import org.atc4j.internal.solver.Penalty;

/** A method's state in one solve: what each subsystem is to minimise, and how that changes. */
interface Method {

  /** What one link is penalised with, in the user's units. NaN or zero where a method has none. */
  record Terms(
      double firstTarget,
      double secondTarget,
      double multiplier,
      double weight,
      double stepSize,
      int phase) {}

  /** The cost on one copy in the coming solve. */
  Penalty penalty(Copy copy);

  /** The same for the history. */
  Terms terms(Tie tie);

  /** Solves one subsystem under its penalties. */
  default void solve(Part part, double tolerance) {
    part.solve(this::penalty, part.fullEffort(tolerance));
  }

  /** Prepares the next round. Present if the method itself sees that the solve must end. */
  Optional<Verdict> update(Balance balance);

  /** The inconsistency that Eq. 16 looks at, after the update. */
  default double inconsistency(Tie tie) {
    return tie.first().value() - tie.second().value();
  }

  /** Whether the method takes back a round in which a subsystem ran away. */
  default boolean recovers() {
    return false;
  }

  /** Tells that the subsystems were moved off a saddle, not by the method's doing. */
  default void displaced() {}

  /** Tells that they were moved nearer to agreement, after the update. */
  default void reprieved(Balance balance) {}
}
