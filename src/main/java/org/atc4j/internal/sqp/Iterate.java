package org.atc4j.internal.sqp;

import java.util.List;

/** A point of every block, with its outputs there. */
public record Iterate(List<double[]> points, List<double[]> values) {
  /** One output's value. */
  public double value(Output output) {
    return values.get(output.block())[output.index()];
  }
}
