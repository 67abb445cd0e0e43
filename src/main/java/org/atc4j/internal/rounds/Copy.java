package org.atc4j.internal.rounds;

import java.util.ArrayList;
import java.util.List;

/** One subsystem's copy of a linked quantity. */
public final class Copy {
  public final int index;
  public final Part part;
  public final List<Tie> ties = new ArrayList<>();

  /** The index of the copies that links connect it with. */
  public int group = -1;

  final String name;

  /** Where it stands among the subsystem's outputs. */
  final int output;

  Copy(int index, String name, Part part, int output) {
    this.index = index;
    this.name = name;
    this.part = part;
    this.output = output;
  }

  /** Its value now. */
  public double value() {
    return part.block().values()[output];
  }
}
