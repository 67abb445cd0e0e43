package org.atc4j.coordination;

import org.atc4j.internal.rounds.Joint;
import org.atc4j.internal.rounds.Network;
import org.atc4j.internal.rounds.Procedure;
import org.atc4j.internal.rounds.Schedule;

/** No decomposition: the subsystems are solved as one problem, in one round and one thread. */
final class AllInOne extends Coordinator<AllInOne> {
  AllInOne(Settings settings) {
    super(settings, AllInOne::new);
  }

  @Override
  Procedure procedure(Network network, Schedule schedule) {
    return new Joint(network, schedule, settings.rules(true), true);
  }
}
