package org.atc4j.internal.formula;

import java.util.Locale;

/** The functions that a formula may call. */
public enum BuiltIn {
  SQRT,
  EXP,
  LOG,
  SIN,
  COS,
  TAN,
  ASIN,
  ACOS,
  ATAN,
  ABS,
  MIN,
  MAX;

  /** The name in a formula. */
  String symbol() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean takesSeveral() {
    return this == MIN || this == MAX;
  }

  /** StrictMath gives the same digits on every machine and JDK. */
  double apply(double x) {
    return switch (this) {
      case SQRT -> StrictMath.sqrt(x);
      case EXP -> StrictMath.exp(x);
      case LOG -> StrictMath.log(x);
      case SIN -> StrictMath.sin(x);
      case COS -> StrictMath.cos(x);
      case TAN -> StrictMath.tan(x);
      case ASIN -> StrictMath.asin(x);
      case ACOS -> StrictMath.acos(x);
      case ATAN -> StrictMath.atan(x);
      case ABS -> Math.abs(x);
      case MIN, MAX -> x;
    };
  }
}
