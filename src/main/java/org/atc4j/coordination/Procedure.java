package org.atc4j.coordination;

import java.util.List;
import java.util.Optional;

/** The work of each round: coordinating subsystems, or else solving them merged. */
interface Procedure {

  /** Does one round. Present if the solve ends with it. */
  Optional<Verdict> round(int number);

  /** Where the latest round ended. */
  Design design();

  /** What each link was penalised with in that round; empty if there are no penalties. */
  List<Method.Terms> terms();

  /** What still stands in the way of convergence, as a clause. */
  String shortfall();
}
