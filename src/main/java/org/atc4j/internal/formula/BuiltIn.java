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

  /** The first derivative. At its kink, that of {@code abs} is the one from the right. */
  double derivative(double x) {
    return switch (this) {
      case SQRT -> 0.5 / StrictMath.sqrt(x);
      case EXP -> StrictMath.exp(x);
      case LOG -> 1 / x;
      case SIN -> StrictMath.cos(x);
      case COS -> -StrictMath.sin(x);
      case TAN -> 1 + StrictMath.tan(x) * StrictMath.tan(x);
      case ASIN -> 1 / StrictMath.sqrt(1 - x * x);
      case ACOS -> -1 / StrictMath.sqrt(1 - x * x);
      case ATAN -> 1 / (1 + x * x);
      case ABS -> x < 0 ? -1 : 1;
      case MIN, MAX -> 1;
    };
  }
}
