package org.atc4j.internal.formula;

import java.util.List;

/** Two formulas and the relation that must hold between them. */
public record Constraint(Formula left, Relation relation, Formula right) {

  /** How the two sides compare. */
  public enum Relation {
    AT_MOST,
    AT_LEAST,
    EQUAL
  }

  /** As text that reads back the same. */
  public String text() {
    return Printer.text(left)
        + List.of(" <= ", " >= ", " == ").get(List.of(Relation.values()).indexOf(relation))
        + Printer.text(right);
  }

  /** The formula that is at most zero, or for an equality zero, where the constraint holds. */
  public Formula residual() {
    return new Formula.Chain(
        relation == Relation.AT_LEAST ? List.of(right, left) : List.of(left, right), "-");
  }
}
