package org.atc4j.files;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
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
    ifGiven(
        "analysis",
        value ->
            builder.analysis(value.get("outputs").texts(), new ProgramReader(folder).read(value)));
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
}
