package org.atc4j.internal.rounds;

import java.util.Optional;
import org.atc4j.internal.sqp.Penalty;

/** A published method's state in one solve: what each subsystem minimises, and how that changes. */
public interface Method {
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

  /** Prepares the next round. Present, as a clause, if the method's own terms have run away. */
  Optional<String> update(Balance balance);

  /** The inconsistency that Eq. 16 looks at, after the update. */
  default double inconsistency(Tie tie) {
    return tie.first().value() - tie.second().value();
  }
}
