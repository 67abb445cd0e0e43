package org.atc4j.internal.calls;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The values of a subsystem's variables, as the key under which an answer is kept. */
@SuppressWarnings("ArrayRecordComponent")
public record Point(double[] values) {

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Point point && Arrays.equals(values, point.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }
}
