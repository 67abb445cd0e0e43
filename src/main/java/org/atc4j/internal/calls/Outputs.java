package org.atc4j.internal.calls;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.atc4j.internal.formula.Constraint.Relation;
import org.atc4j.internal.formula.Formula;
import org.atc4j.internal.formula.Parser;
import org.atc4j.model.Subsystem;

/**
 * The layout of a subsystem's outputs: its objective, its constraints, and then its {@link
 * Subsystem#quantities() quantities}.
 */
public final class Outputs {
  /** Where the objective stands. */
  public static final int OBJECTIVE = 0;

  private Outputs() {}

  /** Where a constraint stands. */
  public static int constraint(int index) {
    return 1 + index;
  }

  /** Where a variable or response stands. */
  public static int quantity(Subsystem subsystem, int index) {
    return 1 + subsystem.constraints().size() + index;
  }

  /** The name or the text of an output. */
  public static String label(Subsystem subsystem, int output) {
    int quantity = output - quantity(subsystem, 0);
    if (quantity >= 0) {
      return subsystem.quantities().get(quantity);
    }
    return output == OBJECTIVE
        ? subsystem.objective().orElse("0")
        : subsystem.constraints().get(output - constraint(0));
  }

  /** Whether each output bears on the objective, a constraint or a link. */
  static boolean[] heeded(Subsystem subsystem, Set<String> linked) {
    var used = new HashSet<>(linked);
    Consumer<Formula> use = formula -> formula.names().forEach(name -> used.add(name.name()));
    subsystem.objective().map(Parser::formula).ifPresent(use);
    subsystem.constraints().forEach(text -> use.accept(Parser.constraint(text).residual()));
    var responses = new ArrayList<>(subsystem.responses().entrySet());
    Collections.reverse(responses);
    for (var response : responses) {
      if (used.contains(response.getKey())) {
        use.accept(Parser.formula(response.getValue()));
      }
    }
    List<String> quantities = subsystem.quantities();
    int first = quantity(subsystem, 0);
    boolean[] heeded = new boolean[first + quantities.size()];
    for (int k = 0; k < heeded.length; k++) {
      heeded[k] = k < first || used.contains(quantities.get(k - first));
    }
    return heeded;
  }

  static List<Role> roles(Subsystem subsystem) {
    var roles = new ArrayList<>(List.of(Role.OBJECTIVE));
    for (String text : subsystem.constraints()) {
      roles.add(
          Parser.constraint(text).relation() == Relation.EQUAL ? Role.EQUALITY : Role.INEQUALITY);
    }
    int variables = subsystem.variables().size();
    roles.addAll(Collections.nCopies(variables, Role.VARIABLE));
    roles.addAll(Collections.nCopies(subsystem.quantities().size() - variables, Role.RESPONSE));
    return List.copyOf(roles);
  }
}
