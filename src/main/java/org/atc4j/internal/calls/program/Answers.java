package org.atc4j.internal.calls.program;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.atc4j.internal.formula.Names;
import org.atc4j.model.Analysis;
import org.atc4j.model.Program;

/** Sets a subsystem's outputs from a program's JSON, or from the reports that it wrote. */
final class Answers {
  /** The key under which a program may say why it has no answer. */
  static final String ERROR = "error";

  private static final String DERIVATIVES = "derivatives";
  private static final Pattern SEPARATOR = Pattern.compile("[\\s,;]++");

  /** The elements of each output, of which a scalar has one: itself. */
  private final Map<String, List<String>> outputs;

  private final boolean derivatives;

  Answers(List<String> outputs, boolean derivatives) {
    this.outputs = Names.grouped(outputs);
    this.derivatives = derivatives;
  }

  /** The outputs as a program knows them. */
  Set<String> names() {
    return outputs.keySet();
  }

  void fromJson(Map<?, ?> answer, Collection<String> inputs, Analysis.Outputs out)
      throws IOException {
    try {
      for (String name : names()) {
        Object given = answer.get(name);
        if (given == null) {
          throw new IOException("Its answer has no \"" + name + "\".");
        }
        set(name, given, out);
      }
    } catch (IOException e) {
      throw answer.get(ERROR) instanceof String reason && !reason.isBlank()
          ? new IOException("It reported:\n" + reason.strip(), e)
          : e;
    }
    Object supplied = answer.get(DERIVATIVES);
    if (derivatives && supplied != null) {
      setDerivatives(supplied, Names.grouped(inputs), out);
    }
  }

  private void set(String name, Object given, Analysis.Outputs out) throws IOException {
    List<String> elements = elements(name, outputs);
    double[] values = Numbers.vector("\"" + name + "\"", given, elements.size());
    for (int i = 0; i < values.length; i++) {
      out.set(elements.get(i), values[i]);
    }
  }

  private void setDerivatives(
      Object supplied, Map<String, List<String>> inputs, Analysis.Outputs out) throws IOException {
    for (var output : fields(supplied).entrySet()) {
      List<String> rows = elements(output.getKey().toString(), outputs);
      for (var input : fields(output.getValue()).entrySet()) {
        List<String> columns = elements(input.getKey().toString(), inputs);
        String what =
            "the derivative of \"%s\" by \"%s\"".formatted(output.getKey(), input.getKey());
        double[][] block = Numbers.matrix(what, input.getValue(), rows.size(), columns.size());
        for (int i = 0; i < rows.size(); i++) {
          for (int j = 0; j < columns.size(); j++) {
            out.setDerivative(rows.get(i), columns.get(j), block[i][j]);
          }
        }
      }
    }
  }

  private static Map<?, ?> fields(Object given) throws IOException {
    if (given instanceof Map<?, ?> fields) {
      return fields;
    }
    throw new IOException("Its derivatives must have the form {\"output\": {\"variable\": 1.5}}.");
  }

  /** A name that is no vector's stands for itself, as {@code t[3]} does. */
  private static List<String> elements(String name, Map<String, List<String>> groups) {
    return groups.getOrDefault(name, List.of(name));
  }

  /** A vector is in the last match as a whole, or else has exactly one match for each element. */
  void fromReports(Scratch scratch, Map<String, Program.Reading> readings, Analysis.Outputs out)
      throws IOException {
    for (var entry : readings.entrySet()) {
      String name = entry.getKey();
      List<String> found = matches(scratch, name, entry.getValue());
      String last = found.get(found.size() - 1);
      if (elements(name, outputs).size() == 1) {
        set(name, last, out);
      } else {
        List<String> words = SEPARATOR.splitAsStream(last.strip()).toList();
        set(name, words.size() > 1 ? words : found, out);
      }
    }
  }

  private static List<String> matches(Scratch scratch, String output, Program.Reading reading)
      throws IOException {
    Scratch.Report report = scratch.report(reading.file());
    Matcher match = Pattern.compile(reading.pattern(), Pattern.MULTILINE).matcher(report.text());
    var found = new ArrayList<String>();
    while (match.find()) {
      if (match.end() > report.stale()) {
        found.add(match.group(1) == null ? "" : match.group(1));
      }
    }
    if (found.isEmpty()) {
      throw new IOException(
          "Nothing %s %s matches the pattern for \"%s\"."
              .formatted(report.stale() > 0 ? "that it added to" : "in", reading.file(), output));
    }
    return found;
  }
}
