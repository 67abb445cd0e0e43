package org.atc4j.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.atc4j.internal.formula.Elements;
import org.atc4j.internal.formula.Expansion;
import org.atc4j.internal.formula.FormulaException;
import org.jspecify.annotations.Nullable;

/** A subsystem's formulas. Each response follows those that it uses. */
record Texts(Map<String, String> responses, @Nullable String objective, List<String> constraints) {
  /** The same for each element. It adds the responses' sizes to those of the other names. */
  Texts expanded(Map<String, Integer> sizes) {
    var elements = new LinkedHashMap<String, String>();
    responses.forEach(
        (name, text) -> {
          var expansion = new Expansion(text, sizes);
          sizes.put(name, expansion.size());
          var formulas = expansion.formulas().iterator();
          Elements.names(name, expansion.size())
              .forEach(each -> elements.put(each, formulas.next()));
        });
    Expansion aim = objective == null ? null : new Expansion(objective, sizes);
    if (aim != null && aim.size() != Elements.SCALAR) {
      throw new FormulaException(
          "the objective is " + Elements.describe(aim.size()),
          String.valueOf(objective),
          0,
          "Take its sum, mean or max.");
    }
    return new Texts(
        elements,
        aim == null ? null : aim.formulas().get(0),
        constraints.stream()
            .flatMap(text -> new Expansion(text, sizes).constraints().stream())
            .toList());
  }

  Texts rewritten(UnaryOperator<String> formula, List<String> newConstraints) {
    var changed = new LinkedHashMap<>(responses);
    changed.replaceAll((name, text) -> formula.apply(text));
    return new Texts(
        changed, objective == null ? null : formula.apply(objective), List.copyOf(newConstraints));
  }
}
