package org.atc4j.internal.formula;

import java.util.List;

/** Writes a formula as text that reads back the same, with no more brackets than it needs. */
public final class Printer {
  private static final int SUM = 0;
  private static final int PRODUCT = 1;
  private static final int SIGN = 2;
  private static final int POWER = 3;
  private static final int ATOM = 4;

  private final StringBuilder text = new StringBuilder();

  private Printer() {}

  /** The text of a formula. */
  public static String text(Formula formula) {
    var printer = new Printer();
    printer.write(formula, SUM);
    return printer.text.toString();
  }

  private static int binding(Formula formula) {
    if (formula instanceof Formula.Chain chain) {
      char operator = chain.operators().charAt(0);
      return operator == '^' ? POWER : operator == '+' || operator == '-' ? SUM : PRODUCT;
    }
    return formula instanceof Formula.Negation ? SIGN : ATOM;
  }

  private void write(Formula formula, int place) {
    int own = binding(formula);
    List<Formula> operands = formula.operands();
    text.append(own < place ? "(" : "");
    if (formula instanceof Formula.Constant constant) {
      text.append(constant.text());
    } else if (formula instanceof Formula.Name name) {
      text.append(name.name());
    } else if (formula instanceof Formula.Negation) {
      text.append('-');
      write(operands.get(0), SIGN);
    } else if (formula instanceof Formula.Slice slice) {
      write(slice.operand(), ATOM);
      text.append(slice.brackets());
    } else if (formula instanceof Formula.Chain chain) {
      write(operands.get(0), own + 1);
      for (int i = 1; i < operands.size(); i++) {
        String space = own == SUM ? " " : "";
        text.append(space).append(chain.operators().charAt(i - 1)).append(space);
        write(operands.get(i), own == POWER ? SIGN : own + 1);
      }
    } else {
      text.append(
          formula instanceof Formula.Call call
              ? call.function().symbol()
              : ((Formula.Lookup) formula).table());
      for (int i = 0; i < operands.size(); i++) {
        text.append(i == 0 ? "(" : ", ");
        write(operands.get(i), SUM);
      }
      text.append(')');
    }
    text.append(own < place ? ")" : "");
  }
}
