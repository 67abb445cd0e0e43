package org.atc4j.internal.calls.program;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.atc4j.model.Analysis;
import org.atc4j.model.Program;

/** Writes the numbers that an external program reads, and reads those that it writes. */
final class ProgramText {
  /** Outputs are looked for in this many bytes at the end of a file. */
  private static final int SEARCHED = 64 << 20;

  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .build();
  private static final Pattern OBJECT_START =
      Pattern.compile("^[\\h\\x{FEFF}]*+\\{", Pattern.MULTILINE);

  private ProgramText() {}

  static void writeJson(Path file, Map<String, Double> inputs) throws IOException {
    try (var json = JSON.createGenerator(Files.newBufferedWriter(file))) {
      json.writeStartObject();
      for (var input : inputs.entrySet()) {
        json.writeNumberField(input.getKey(), input.getValue());
      }
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  /** Reads the last object that begins a line and holds every output, so a log may surround it. */
  static void readJson(Path file, List<String> outputs, boolean derivatives, Analysis.Outputs out)
      throws IOException {
    String text = end(file, SEARCHED);
    List<Integer> starts =
        OBJECT_START.matcher(text).results().map(match -> match.end() - 1).toList();
    IOException first = null;
    for (int s = starts.size() - 1; s >= Math.max(0, starts.size() - 100); s--) {
      try (JsonParser json = JSON.createParser(text.substring(starts.get(s)))) {
        readObject(json, outputs, derivatives, out);
        return;
      } catch (IOException e) {
        String fault =
            e instanceof JsonProcessingException bad
                ? "Its JSON is faulty: " + bad.getOriginalMessage() + "."
                : e.getMessage();
        first = first == null ? new IOException(fault) : first;
      }
    }
    throw first == null ? new IOException("It printed no JSON object.") : first;
  }

  private static void readObject(
      JsonParser json, List<String> outputs, boolean derivatives, Analysis.Outputs out)
      throws IOException {
    var missing = new ArrayList<>(outputs);
    json.nextToken();
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String name = json.currentName();
      JsonToken value = json.nextToken();
      if (derivatives && name.equals("derivatives") && value == JsonToken.START_OBJECT) {
        while (json.nextToken() == JsonToken.FIELD_NAME
            && json.nextToken() == JsonToken.START_OBJECT) {
          String output = json.currentName();
          while (json.nextToken() == JsonToken.FIELD_NAME && json.nextToken() != null) {
            out.setDerivative(output, json.currentName(), number(output, json.getText()));
          }
        }
      } else if (outputs.contains(name)) {
        out.set(name, number(name, json.getText()));
        missing.remove(name);
      } else {
        json.skipChildren();
      }
    }
    if (!missing.isEmpty()) {
      throw new IOException("Its JSON has no \"" + missing.get(0) + "\".");
    }
  }

  static void readFiles(Path folder, Map<String, Program.Reading> readings, Analysis.Outputs out)
      throws IOException {
    for (var entry : readings.entrySet()) {
      Program.Reading reading = entry.getValue();
      if (!Files.isRegularFile(folder.resolve(reading.file()))) {
        throw new IOException("It wrote no " + reading.file() + ".");
      }
      Matcher match =
          Pattern.compile(reading.pattern(), Pattern.MULTILINE)
              .matcher(end(folder.resolve(reading.file()), SEARCHED));
      String last = null;
      while (match.find()) {
        last = match.group(1);
      }
      if (last == null) {
        throw new IOException(
            "Nothing in "
                + reading.file()
                + " matches the pattern for \""
                + entry.getKey()
                + "\".");
      }
      out.set(entry.getKey(), number(entry.getKey(), last));
    }
  }

  /** Fortran writes 1.5D+02, and drops the letter from an exponent of three digits. */
  private static double number(String name, String text) throws IOException {
    String plain =
        text.strip()
            .replaceFirst("(?<=[\\d.])[dD](?=[-+\\d])", "E")
            .replaceFirst("(?<=\\d)(?=[-+]\\d{3}$)", "E");
    try {
      double value = Double.parseDouble(plain);
      if (Double.isFinite(value)) {
        return value;
      }
    } catch (NumberFormatException expected) {
      // Reported below, together with NaN.
    }
    throw new IOException(
        "It gave \""
            + text.substring(0, Math.min(40, text.length()))
            + "\" for \""
            + name
            + "\", which is no finite number.");
  }

  /** The last bytes of a file, as text. */
  static String end(Path file, int bytes) throws IOException {
    try (var in = new RandomAccessFile(file.toFile(), "r")) {
      byte[] end = new byte[(int) Math.min(bytes, in.length())];
      in.seek(in.length() - end.length);
      in.readFully(end);
      return new String(end, UTF_8);
    }
  }
}
