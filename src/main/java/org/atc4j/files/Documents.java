package org.atc4j.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Turns a file, however an editor saved it, into text and then into a tree. */
final class Documents {
  static final int MAX_BYTES = 16 << 20;

  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .enable(
              JsonReadFeature.ALLOW_LEADING_PLUS_SIGN_FOR_NUMBERS,
              JsonReadFeature.ALLOW_LEADING_DECIMAL_POINT_FOR_NUMBERS)
          .enable(JsonReadFeature.ALLOW_TRAILING_DECIMAL_POINT_FOR_NUMBERS)
          .build();

  private Documents() {}

  /** The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with plain line breaks. */
  static String text(Path file) throws IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new IOException("it is not a plain file");
    }
    return plain(read(file).text());
  }

  private static Encoding read(Path file) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(MAX_BYTES + 1);
    }
    if (bytes.length > MAX_BYTES) {
      throw new IOException("it is larger than " + (MAX_BYTES >> 20) + " MiB");
    }
    return Encoding.decode(bytes);
  }

  private static String plain(String text) {
    return text.replace("\uFEFF", "")
        .replace("\r\n", "\n")
        .replace('\r', '\n')
        .replaceFirst("\\x1a\\s*+$", "");
  }

  static Node parse(Path file) throws IOException {
    Encoding decoded = read(file);
    if (!decoded.guessed()) {
      return parse(file, plain(decoded.text()));
    }
    Node root;
    try {
      root = parse(file, plain(decoded.text()));
    } catch (Fault fault) {
      boolean ascii =
          plain(decoded.text())
              .lines()
              .skip(Math.max(0, fault.line - 1L))
              .limit(1)
              .allMatch(line -> line.matches("\\p{ASCII}*+"));
      throw ascii
          ? fault
          : new Fault(
              fault.line, fault.getMessage() + " Or else the file " + Encoding.ADVICE + ".");
    }
    Encoding.requireSense(root);
    return root;
  }

  private static Node parse(Path file, String saved) throws IOException {
    String text = Normalizer.normalize(saved, Normalizer.Form.NFC).replaceAll("[\\h&&[^\t]]", " ");
    // Text that was copied from a page may keep its Markdown fence.
    text = text.replaceAll("(?m)^```\\w*+ *+$", "");
    String name = file.toString().toLowerCase(Locale.ROOT);
    boolean yaml = name.endsWith(".yaml") || name.endsWith(".yml");
    var tree = new TreeBuilder();
    if (name.endsWith(".json") || (!yaml && text.stripLeading().startsWith("{"))) {
      readJson(text.replaceAll("(?<=[:\\[,\\s]|\\d[eE])[−–](?=[\\d.])", "-"), tree);
    } else {
      readYaml(text, tree);
    }
    return tree.root();
  }

  private static void readJson(String text, TreeBuilder tree) throws IOException {
    try (JsonParser json = JSON.createParser(text)) {
      try {
        for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
          int line = json.currentTokenLocation().getLineNr();
          if (token.isStructStart()) {
            tree.begin(token == JsonToken.START_OBJECT, line, null);
          } else if (token.isStructEnd()) {
            tree.end();
          } else {
            tree.scalar(token == JsonToken.VALUE_NULL ? null : json.getText(), line, null);
          }
        }
      } catch (JsonProcessingException e) {
        String cause =
            e.getOriginalMessage()
                .replaceAll(
                    " \\((start marker|for \\w+ starting) at \\[.*|: enable `.*|, from `.*", "");
        throw syntax("JSON", text, json.currentLocation().getLineNr(), cause);
      }
    }
  }

  private static void readYaml(String text, TreeBuilder tree) {
    // A buffer as long as the text keeps a long line from being copied over and over.
    var settings =
        LoadSettings.builder()
            .setCodePointLimit(MAX_BYTES)
            .setBufferSize(text.length() + 2)
            .build();
    int line = 1;
    try {
      for (Event event :
          new Parse(settings)
              .parseString(
                  text.replaceAll("(?m)(?<![ \t])[ \t]++$", "").replaceAll("(?<=[:,])\t", " "))) {
        line = event.getStartMark().map(mark -> mark.getLine() + 1).orElse(line);
        if (event instanceof CollectionStartEvent start) {
          tree.begin(
              start instanceof MappingStartEvent,
              line,
              start.getAnchor().map(Anchor::getValue).orElse(null));
        } else if (event instanceof CollectionEndEvent) {
          tree.end();
        } else if (event instanceof AliasEvent alias) {
          tree.alias(alias.getAlias().getValue(), line);
        } else if (event instanceof ScalarEvent scalar) {
          boolean none = scalar.isPlain() && scalar.getValue().matches("|~|null");
          tree.scalar(
              none ? null : scalar.getValue(),
              line,
              scalar.getAnchor().map(Anchor::getValue).orElse(null));
        }
      }
    } catch (MarkedYamlEngineException e) {
      throw syntax(
          "YAML",
          text,
          e.getProblemMark().map(mark -> mark.getLine() + 1).orElse(line),
          e.getProblem());
    } catch (ReaderException e) {
      int before = Math.max(0, text.indexOf(e.getCodePoint()));
      line = 1 + (int) text.substring(0, before).chars().filter(c -> c == '\n').count();
      throw syntax("YAML", text, line, "a control character");
    } catch (YamlEngineException | IllegalArgumentException e) {
      throw syntax("YAML", text, line, String.valueOf(e.getMessage()));
    }
  }

  private static Fault syntax(String language, String text, int line, String cause) {
    String culprit = text.lines().skip(Math.max(0, line - 1L)).findFirst().orElse("");
    String advice = "";
    if (Pattern.compile("\\d,\\d").matcher(culprit).find()) {
      advice = " " + Fault.DECIMAL_COMMA;
    } else if (Pattern.compile("[“”„‘’]").matcher(culprit).find()) {
      advice = " Use straight quotes.";
    } else if (language.equals("YAML") && culprit.matches(" *+\t.*")) {
      advice = " Indent with spaces, not tabs.";
    } else if (language.equals("YAML") && culprit.matches(".*[\\[{].*\\w\\[.*")) {
      advice = " Within [ ] or { }, put a formula with an index in quotes.";
    } else if (cause.matches(".*(<block end>|mapping values are not allowed).*")) {
      advice = " Check the indentation of this line and the one before.";
    }
    return new Fault(
        line,
        "this is not valid " + language + ": " + cause.replaceFirst("\\.$", "") + "." + advice);
  }
}
