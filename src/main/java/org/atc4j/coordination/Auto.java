package org.atc4j.coordination;

import org.atc4j.internal.rounds.Joint;
import org.atc4j.internal.rounds.Network;
import org.atc4j.internal.rounds.Procedure;
import org.atc4j.internal.rounds.Schedule;

/** This project's own method: one step for the whole in each round, with the subsystems at once. */
final class Auto extends Coordinator<Auto> {
  Auto(Settings settings) {
    super(settings, Auto::new);
  }

  @Override
  Procedure procedure(Network network, Schedule schedule) {
    return new Joint(network, schedule, settings.rules(true), false);
  }
}
