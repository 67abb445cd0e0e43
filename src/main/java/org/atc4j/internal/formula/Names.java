package org.atc4j.internal.formula;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** What counts as a name, and which valid name a misspelt one is nearest to. */
public final class Names {
  private static final int LISTED = 16;
  private static final int COMPARED = 100;

  private Names() {}

  /** Whether a formula could refer to this name. */
  public static boolean isValid(String name) {
    return !name.isEmpty()
        && starts(name.codePointAt(0))
        && name.codePoints().allMatch(Names::continues);
  }

  static boolean starts(int character) {
    return Character.isLetter(character) || character == '_';
  }

  static boolean continues(int character) {
    int type = Character.getType(character);
    return starts(character)
        || Character.isDigit(character)
        || type == Character.NON_SPACING_MARK
        || type == Character.COMBINING_SPACING_MARK;
  }

  /** A sentence that offers the nearest of the valid names, and lists them if none is near. */
  public static String suggest(String wrong, Collection<String> valid) {
    if (valid.isEmpty()) {
      return "There are none to choose from.";
    }
    String nearest =
        valid.stream().min(Comparator.comparingInt(name -> distance(wrong, name))).orElseThrow();
    String offer = "Did you mean \"" + nearest + "\"?";
    boolean near = 2 * distance(wrong, nearest) <= nearest.length();
    return near || valid.size() > LISTED || valid.size() == 1
        ? offer
        : offer + " The choices are " + String.join(", ", valid) + ".";
  }

  /** Edits between two words, ignoring case, where swapping neighbours is one edit. */
  private static int distance(String first, String second) {
    String a = folded(first);
    String b = folded(second);
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replace, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }

  private static String folded(String word) {
    return word.substring(0, Math.min(word.length(), COMPARED)).toLowerCase(Locale.ROOT);
  }
}
