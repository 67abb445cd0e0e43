package org.atc4j.internal.formula;

import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A text with slots for numbers: {@code {{name}}}, or with a format {@code {{name:%12.5e}}}. */
public record Template(String text) {
  private static final Pattern SLOT = Pattern.compile("\\{\\{ *+([^{}:\\s]++) *+(?::([^{}]*+))?}}");
  private static final Pattern FORMAT = Pattern.compile("%\\+?([1-9]\\d?)?(\\.\\d\\d?)?[eEfg]");

  /** Checks the formats. */
  public Template {
    for (MatchResult slot : SLOT.matcher(text).results().toList()) {
      if (slot.group(2) != null && !FORMAT.matcher(slot.group(2).strip()).matches()) {
        throw new IllegalArgumentException(
            "the format in " + slot.group() + " is not one for a number, such as %12.5e.");
      }
    }
  }

  /** The name in each slot. */
  public List<String> names() {
    return SLOT.matcher(text).results().map(slot -> slot.group(1)).toList();
  }

  /** Fills the slots. Without a format a number has 13 digits, and so fits 20 columns. */
  public String fill(ToDoubleFunction<String> values) {
    return SLOT.matcher(text)
        .replaceAll(
            slot -> {
              String format = slot.group(2) == null ? "%.12e" : slot.group(2).strip();
              double value = values.applyAsDouble(slot.group(1));
              return Matcher.quoteReplacement(String.format(Locale.ROOT, format, value));
            });
  }
}
