package org.atc4j.files;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.atc4j.model.Program;
import org.atc4j.model.Subsystem;

/** Reads one subsystem of a problem file that lies in {@code folder}. */
record SubsystemReader(Node node, Path folder) {
  static final List<String> KEYS =
      List.of(
          "description",
          "variables",
          "parameters",
          "analysis",
          "responses",
          "minimize",
          "maximize",
          "subjectTo",
          "concurrency",
          "precision",
          "retries",
          "suppliesDerivatives",
          "requires",
          "version");

  Subsystem read() {
    node.allowing(KEYS.toArray(String[]::new));
    var formulas = new ArrayList<>(node.entriesOf("responses"));
    int responses = formulas.size();
    node.find("minimize").ifPresent(formulas::add);
    node.find("maximize").ifPresent(formulas::add);
    formulas.addAll(node.listOf("subjectTo"));
    for (Node formula : formulas) {
      if (formula.scalar() != null && formula.text().matches(".*\\b(min|max) ?\\([^),]*+")) {
        throw formula.fault(
            "has a formula that ends inside min or max. Within [ ] or { }, put one with a comma in"
                + " quotes.");
      }
    }
    return ProblemFile.buildOrBlame(
        node,
        formulas,
        count -> {
          Subsystem.Builder builder = withoutFormulas();
          for (int i = 0; i < Math.max(responses, count); i++) {
            Node formula = formulas.get(i);
            if (i < responses) {
              String text = i < count ? formula.text() : "0";
              formula.blame(() -> builder.response(formula.key(), text));
            } else {
              switch (formula.key()) {
                case "minimize" -> builder.minimize(formula.text());
                case "maximize" -> builder.maximize(formula.text());
                default -> builder.subjectTo(formula.text());
              }
            }
          }
          return builder.build();
        });
  }

  private Subsystem.Builder withoutFormulas() {
    Subsystem.Builder builder = Subsystem.named(node.key());
    for (Node variable : node.get("variables").entries()) {
      if (variable.fields() == null && !variable.isEmpty()) {
        throw variable.fault("must have a form such as {lower: 0, upper: 10, start: 1}.");
      }
      variable.allowing("lower", "upper", "start", "description");
      double lower = variable.find("lower").map(Node::number).orElse(Double.NEGATIVE_INFINITY);
      double upper = variable.find("upper").map(Node::number).orElse(Double.POSITIVE_INFINITY);
      double middle =
          Double.isFinite(upper - lower)
              ? lower / 2 + upper / 2
              : Math.max(lower, Math.min(upper, 0));
      double start = variable.find("start").map(Node::number).orElse(middle);
      variable.blame(() -> builder.variable(variable.key(), lower, upper, start));
    }
    for (Node parameter : node.entriesOf("parameters")) {
      parameter.blame(() -> builder.parameter(parameter.key(), parameter.number()));
    }
    ifGiven("analysis", value -> builder.analysis(value.get("outputs").texts(), program(value)));
    ifGiven("concurrency", value -> builder.concurrency(value.whole()));
    ifGiven("precision", value -> builder.precision(value.number()));
    ifGiven("retries", value -> builder.retries(value.whole()));
    ifGiven("suppliesDerivatives", value -> value.flag() ? builder.suppliesDerivatives() : builder);
    ifGiven("requires", value -> builder.requires(value.text()));
    ifGiven("version", value -> builder.version(value.text()));
    return builder;
  }

  private void ifGiven(String key, Function<Node, Subsystem.Builder> setting) {
    node.find(key).ifPresent(value -> value.blame(() -> setting.apply(value)));
  }

  private Program program(Node analysis) {
    analysis.allowing("command", "outputs", "templates", "copy", "read", "timeLimit");
    Node command = analysis.get("command");
    List<String> words = command.texts();
    if (words.size() == 1
        && words.get(0).strip().contains(" ")
        && !new File(words.get(0)).exists()
        && !new File(folder.toFile(), words.get(0)).exists()) {
      throw command.fault(
          "must be a list of words, such as [python3, beam.py], since no shell splits it.");
    }
    Program program = Program.of(words.toArray(String[]::new)).directory(folder);
    List<Node> copies = analysis.listOf("copy");
    for (Node copy : copies) {
      if (!Files.isRegularFile(folder.resolve(copy.text()))) {
        throw copy.fault("names " + copy.text() + ", but there is no such file.");
      }
    }
    program = program.copy(copies.stream().map(Node::text).toArray(String[]::new));
    for (Node template : analysis.entriesOf("templates")) {
      Program before = program;
      program = template.blame(() -> before.template(template.key(), textOf(template)));
    }
    for (Node reading : analysis.entriesOf("read")) {
      Program before = program;
      reading.allowing("file", "pattern");
      program =
          reading.blame(
              () ->
                  before.read(
                      reading.key(), reading.get("file").text(), reading.get("pattern").text()));
    }
    Program untimed = program;
    return analysis
        .find("timeLimit")
        .map(
            limit ->
                limit.blame(
                    () ->
                        untimed.timeLimit(
                            Duration.ofMillis((long) Math.ceil(limit.number() * 1e3)))))
        .orElse(untimed);
  }

  private String textOf(Node template) {
    Path file = folder.resolve(template.text());
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        throw new IOException("it is not a plain file");
      }
      return Documents.text(file);
    } catch (IOException e) {
      throw template.fault(
          "is made from "
              + template.text()
              + ", which cannot be read: "
              + ProblemFile.reason(e)
              + ".");
    }
  }
}
