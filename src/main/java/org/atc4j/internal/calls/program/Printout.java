package org.atc4j.internal.calls.program;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the answer amid a program's log. It is the last JSON object that begins a line, lies inside
 * no other, and names an output. No earlier object ever stands in for it, and a later one that may
 * have been meant as the answer fails the call.
 */
final class Printout {
  /** An object or a list of objects, as JSON or Python writes it, and not just any bracket. */
  private static final Pattern OPENING = Pattern.compile("\\{\\s*+[\"'}]|\\[\\s*+\\{");

  /** A key and its value, in text that need not be JSON. */
  private static final Pattern FIELD =
      Pattern.compile("[\"']([^\"'\\s]++)[\"']\\s*+:\\s*+(\\[[^\\[\\]{}]*+]|[^\\s,{}\\[]*+)");

  /** The text from an opening bracket to its match, or to where it breaks off. */
  private record Span(int start, int end, boolean beginsLine, boolean closed) {}

  private Printout() {}

  /** The answer; failing that the last object, so that what it lacks can be told. */
  static Map<?, ?> answer(String text, Set<String> outputs) throws IOException {
    List<Span> spans = spans(text);
    Collections.reverse(spans);
    var doubtful = new ArrayList<String>();
    Map<?, ?> last = null;
    String fault = null;
    for (Span span : spans) {
      String piece = text.substring(span.start(), span.end());
      try {
        if (Json.parse(piece) instanceof Map<?, ?> object) {
          boolean namesOutput = outputs.stream().anyMatch(object::containsKey);
          if (namesOutput && span.beginsLine()) {
            requireAgreement(object, doubtful, outputs);
            return object;
          } else if (namesOutput) {
            doubtful.add(piece);
          } else if (last == null && span.beginsLine()) {
            last = object;
          }
        }
      } catch (JsonProcessingException e) {
        String cause = "Its JSON is faulty: " + e.getOriginalMessage() + ".";
        if (span.beginsLine() && !span.closed() && piece.matches("(?s)\\{\\s*+\".*")) {
          throw new IOException("Its last JSON object breaks off.", e);
        }
        fault = fault == null && span.beginsLine() ? cause : fault;
        doubtful.add(piece);
      }
    }
    if (last == null || fault != null) {
      throw new IOException(
          fault == null ? "It printed no JSON object at the start of a line." : fault);
    }
    return last;
  }

  /** A log may echo the answer, but may not contradict it. */
  private static void requireAgreement(Map<?, ?> answer, List<String> later, Set<String> outputs)
      throws IOException {
    for (String piece : later) {
      for (Matcher field = FIELD.matcher(piece); field.find(); ) {
        if (valueOf("\"" + field.group(1) + "\"") instanceof String name
            && outputs.contains(name)
            && !valueOf(field.group(2)).equals(answer.get(name))) {
          throw new IOException(
              "It gave \""
                  + name
                  + "\" again, in faulty JSON or in the middle of a line, so its answer is in"
                  + " doubt.");
        }
      }
    }
  }

  private static Object valueOf(String text) {
    try {
      return Json.parse(text);
    } catch (IOException faulty) {
      return Json.Other.NULL;
    }
  }

  private static List<Span> spans(String text) {
    var spans = new ArrayList<Span>();
    Matcher opening = OPENING.matcher(text);
    Span previous = new Span(0, 0, true, true);
    while (opening.find(previous.end())) {
      int before = opening.start();
      while (before > 0 && " \t\u00a0\uFEFF".indexOf(text.charAt(before - 1)) >= 0) {
        before--;
      }
      // Objects that were printed without line breaks between them each count as a line.
      boolean beginsLine =
          (before == previous.end() && previous.beginsLine() && previous.closed())
              || (before > 0 && "\n\r".indexOf(text.charAt(before - 1)) >= 0);
      previous = span(text, opening.start(), beginsLine);
      spans.add(previous);
    }
    return spans;
  }

  /** Matches brackets without parsing, so that the parts of a faulty object stay inside it. */
  private static Span span(String text, int start, boolean beginsLine) {
    var open = new StringBuilder().append(text.charAt(start));
    char previous = text.charAt(start);
    boolean quoted = false;
    for (int at = start + 1; at < text.length(); at++) {
      char next = text.charAt(at);
      if (quoted) {
        at += next == '\\' ? 1 : 0;
        quoted = next != '"' && next != '\n';
      } else if (next == '{' && !mayHoldObject(open.charAt(open.length() - 1), previous)) {
        return new Span(start, at, beginsLine, false);
      } else if (next == '{' || next == '[') {
        open.append(next);
      } else if (next == '}' || next == ']') {
        open.setLength(open.length() - 1);
        if (open.isEmpty()) {
          return new Span(start, at + 1, beginsLine, true);
        }
      } else {
        quoted = next == '"';
      }
      previous = Character.isWhitespace(next) ? previous : next;
    }
    return new Span(start, text.length(), beginsLine, false);
  }

  private static boolean mayHoldObject(char bracket, char previous) {
    return (bracket == '{' ? ":" : "[,}").indexOf(previous) >= 0;
  }
}
