package org.atc4j.internal.formula;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;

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

  /** The elements under each vector's name, and each scalar under its own, all in order. */
  public static Map<String, List<String>> grouped(Collection<String> names) {
    var groups = new LinkedHashMap<String, List<String>>();
    names.forEach(
        name -> groups.computeIfAbsent(Elements.whole(name), key -> new ArrayList<>()).add(name));
    return groups;
  }

  /** A sentence that offers the nearest of the valid names, or lists them if none is near. */
  public static String suggest(String wrong, Collection<String> valid) {
    if (valid.isEmpty()) {
      return "There are none to choose from.";
    }
    // A name without its subsystem is compared with others without theirs.
    UnaryOperator<String> compared =
        name -> wrong.contains(".") ? name : name.substring(name.lastIndexOf('.') + 1);
    String nearest =
        valid.stream()
            .min(Comparator.comparingInt(name -> distance(wrong, compared.apply(name))))
            .orElseThrow();
    int edits = distance(wrong, compared.apply(nearest));
    // At least half of the name must be right, unless one slip leads to the only choice.
    if (2 * edits <= compared.apply(nearest).length() || (edits == 1 && valid.size() == 1)) {
      return "Did you mean \"" + nearest + "\"?";
    } else if (valid.size() == 1) {
      return "The only choice is " + nearest + ".";
    }
    return "The choices are "
        + String.join(", ", valid.stream().limit(LISTED).toList())
        + (valid.size() > LISTED ? " and " + (valid.size() - LISTED) + " more." : ".");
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
