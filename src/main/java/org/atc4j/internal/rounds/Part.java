package org.atc4j.internal.rounds;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.atc4j.internal.calls.Evaluator;
import org.atc4j.internal.sqp.Block;
import org.atc4j.model.Subsystem;
import org.atc4j.model.Variable;
import org.jspecify.annotations.Nullable;

/** One subsystem during a solve. One thread works on it at a time. */
public final class Part {
  public final int index;

  /** With the starts of this solve. */
  final Subsystem subsystem;

  final Evaluator evaluator;
  final List<Copy> copies = new ArrayList<>();
  private @Nullable Block block;

  Part(int index, Subsystem subsystem, Evaluator evaluator) {
    this.index = index;
    this.subsystem = subsystem;
    this.evaluator = evaluator;
  }

  /** Evaluates the model at its start. */
  void begin(boolean exactFormulas) {
    block =
        Block.begin(
            evaluator,
            subsystem.variables().stream().mapToDouble(Variable::start).toArray(),
            exactFormulas);
  }

  Block block() {
    return Objects.requireNonNull(block);
  }
}
