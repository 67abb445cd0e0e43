package org.atc4j.coordination;

import java.util.function.Supplier;
import org.atc4j.internal.rounds.Network;
import org.atc4j.internal.rounds.Procedure;
import org.atc4j.internal.rounds.Schedule;

/** A method that is nothing but its update rule. */
final class Custom extends Coordinator<Custom> {
  private final Supplier<? extends UpdateRule> rule;

  Custom(Settings settings, Supplier<? extends UpdateRule> rule) {
    super(settings, changed -> new Custom(changed, rule));
    this.rule = rule;
  }

  @Override
  Procedure procedure(Network network, Schedule schedule) {
    return LinkMethod.procedure(network, schedule, settings, rule.get());
  }
}
