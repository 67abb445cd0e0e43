package org.atc4j.coordination;

/** This project's own method, which {@link NewtonCoordination} carries out. */
final class Auto extends Coordinator<Auto> {

  Auto(Settings settings) {
    super(settings, Auto::new);
  }

  @Override
  Procedure procedure(Network network, Schedule schedule) {
    return new Decomposed(
        network,
        schedule,
        settings,
        false,
        (start, tolerances) -> new NewtonCoordination(start, settings, tolerances, schedule));
  }
}
