package org.atc4j.internal.formula;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as people write them, in any locale: 3.2e-5, 680.63, 12. */
public final class Figures {
  private Figures() {}

  /** Two significant digits, for a message. */
  public static String rough(double value) {
    return of(value, 2);
  }

  /** At most this many significant digits. */
  public static String of(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return value == 0 || (exponent >= -2 && exponent < Math.max(4, digits))
        ? rounded.toPlainString()
        : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }
}
