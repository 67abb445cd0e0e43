package org.atc4j.internal.calls;

/** One call of one subsystem's black box: where all the cost of a solve lies. */
@FunctionalInterface
public interface ModelCall {

  /**
   * The analysis's outputs at a point, and after them any derivatives that it supplies, output by
   * output. Throws where there are none, and {@link Halt} if the fault is not the model's.
   */
  double[] at(double[] point) throws Exception;
}
