package org.atc4j.coordination;

import java.util.ArrayList;
import java.util.List;

/** One subsystem's copy of a linked quantity. */
final class Copy {
  final int index;
  final String name;
  final Part part;

  /** Where it stands among the subsystem's outputs. */
  final int output;

  final List<Tie> ties = new ArrayList<>();

  /** The index of the copies that links connect it with. */
  int group = -1;

  Copy(int index, String name, Part part, int output) {
    this.index = index;
    this.name = name;
    this.part = part;
    this.output = output;
  }

  double value() {
    return part.solver().here().values()[output];
  }

  /** How much it changes when a variable moves by its scale; zero if it cannot change. */
  double reach() {
    return part.solver().here().reach(output);
  }
}
