package org.atc4j.files;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file's text, and whether its encoding is a guess. Any bytes pass for Windows-1252, so that
 * guess is doubted only where the text then makes no sense: a comment may be in any encoding.
 */
record Encoding(String text, boolean guessed) {
  static final String ADVICE =
      "seems to be in an encoding that atc4j does not read. Save it as UTF-8";

  /** A zero, the escape of ISO 2022, or the mark of a Unicode form that it does not keep to. */
  private static final Pattern NO_TEXT =
      Pattern.compile("\\x00|\\x1b[$(][@B(J)]|\\A(ï»¿|ÿþ|þÿ|\\+/v[89+/])");

  /** What no name, number or formula holds. */
  private static final Pattern GARBLED = Pattern.compile("[^\\p{ASCII}\\p{L}\\p{M}\\h–×·]");

  /** The keys of a subsystem that hold only names, numbers and formulas. */
  private static final Set<String> FORMAL =
      Set.of(
          "variables", "parameters", "responses", "outputs", "minimize", "maximize", "subjectTo");

  static Encoding decode(byte[] bytes) throws IOException {
    Encoding decoded;
    try {
      String text = charset(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      decoded = new Encoding(text, false);
    } catch (CharacterCodingException e) {
      decoded = new Encoding(new String(bytes, Charset.forName("windows-1252")), true);
    }
    if (NO_TEXT.matcher(decoded.text).find()) {
      throw new IOException("it is no text, or " + ADVICE);
    }
    return decoded;
  }

  /** A problem file begins with a byte-order mark or with ASCII, whose zeros tell as much. */
  private static Charset charset(byte[] bytes) {
    int head = bytes.length < 4 ? 0x20202020 : ByteBuffer.wrap(bytes).getInt();
    if ((head & 0xFFFF) == 0 || head >>> 16 == 0) {
      return Charset.forName(head >>> 16 == 0 ? "UTF-32BE" : "UTF-32LE");
    }
    if (head >>> 16 == 0xFEFF || head >>> 24 == 0) {
      return UTF_16BE;
    }
    return head >>> 16 == 0xFFFE || (head & 0xFF0000) == 0 ? UTF_16LE : UTF_8;
  }

  /**
   * Blames the encoding for a document that was to be refused for what a wrong guess made of it.
   */
  static void requireSense(Node root) {
    if (root.scalar() != null) {
      throw new Fault(root.line(), "the file " + ADVICE + ".");
    }
    for (Node subsystem : children(root.find("subsystems").orElse(null))) {
      for (Node part : children(subsystem)) {
        Node formal = part.key().equals("analysis") ? part.find("outputs").orElse(part) : part;
        if (FORMAL.contains(formal.key())) {
          requireLegible(formal);
        }
      }
    }
  }

  private static void requireLegible(Node node) {
    if (GARBLED.matcher(node.key() + node.scalar()).find() && !node.key().equals("description")) {
      throw node.fault(
          "holds a character that no name or formula has. If it looks otherwise in your editor,"
              + " the file "
              + ADVICE
              + ".");
    }
    children(node).forEach(Encoding::requireLegible);
  }

  private static List<Node> children(@Nullable Node node) {
    if (node == null) {
      return List.of();
    } else if (node.fields() != null) {
      return List.copyOf(node.fields().values());
    }
    return node.items() == null ? List.of() : node.items();
  }
}
