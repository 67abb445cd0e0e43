package org.atc4j.internal.derivatives;

import java.math.BigDecimal;

/**
 * The decimal digits that one output has shown. A simulator that prints few gives itself away by
 * them, whether it keeps so many significant digits or so many decimals.
 */
final class Digits {
  /** With more than this, an output is taken for a double. */
  private static final int MOST = 13;

  private int significant;
  private int decimals = Integer.MIN_VALUE;

  /** Takes in a value that has changed, over a step that is no round number. */
  void see(double value) {
    if (significant <= MOST && value != 0) {
      BigDecimal shown = BigDecimal.valueOf(value).stripTrailingZeros();
      significant = Math.max(significant, shown.precision());
      decimals = Math.max(decimals, shown.scale());
    }
  }

  /** Whether the output is rounded, to judge by what it has shown. */
  boolean areFew() {
    return significant > 0 && significant <= MOST;
  }

  /** Half a unit in the last place of a value; zero if the output is not rounded. */
  double error(double value) {
    if (!areFew()) {
      return 0;
    }
    double place = Math.floor(StrictMath.log10(Math.abs(value))) + 1 - significant;
    return StrictMath.pow(10, Math.max(place, -decimals)) / 2;
  }
}
