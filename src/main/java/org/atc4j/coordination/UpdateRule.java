package org.atc4j.coordination;

import java.util.List;

/**
 * A coordination method of your own, for {@link Coordinators#custom}. In each round every subsystem
 * minimises its objective plus v·c + (w·c)² for each of its links, with the other end held still.
 * The rule then changes the multipliers v, the weights w, or where the ends are held.
 */
@FunctionalInterface
public interface UpdateRule {

  /** Prepares the next round, after every subsystem has been solved once. */
  void update(List<LinkState> links);

  /** Prepares the first round. */
  default void start(List<LinkState> links) {}

  /** Whether subsystems are solved in turn, each seeing the new values of those before it. */
  default boolean isSequential() {
    return false;
  }
}
