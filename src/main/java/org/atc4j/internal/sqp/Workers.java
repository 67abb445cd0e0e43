package org.atc4j.internal.sqp;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Does one task for each block, perhaps at once, and waits for all. A task may be begun twice. */
public interface Workers {
  /** One after another, in the caller's thread. */
  Workers IN_TURN = (count, task) -> IntStream.range(0, count).forEach(task);

  /** The task takes a block's index. */
  void forEach(int count, IntConsumer task);

  /** The same for a function. Empty unless it has an answer for every block. */
  default <A> Optional<List<A>> map(int count, IntFunction<Optional<A>> function) {
    var answers = new ArrayList<Optional<A>>(Collections.nCopies(count, Optional.empty()));
    forEach(count, b -> answers.set(b, function.apply(b)));
    return answers.stream().allMatch(Optional::isPresent)
        ? Optional.of(answers.stream().map(Optional::orElseThrow).toList())
        : Optional.empty();
  }
}
