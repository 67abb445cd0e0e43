package org.atc4j.internal.rounds;

import java.util.List;
import java.util.Optional;
import org.atc4j.internal.verdict.Verdict;

/** The work of each round. */
public interface Procedure {
  /** Does one round. Present if the solve ends with it. */
  Optional<Verdict> round(int number);

  /** Where the latest round ended. */
  Design design();

  /** What each link was penalised with in that round; empty if there are no penalties. */
  List<Method.Terms> terms();

  /** What still stands in the way of convergence, as a clause. */
  String shortfall();
}
