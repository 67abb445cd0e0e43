package org.atc4j.coordination;

import static org.atc4j.internal.formula.Figures.rough;

import java.util.Comparator;

/** The tolerance that was asked for, loosened to what the models' precision is known to allow. */
final class Tolerances {
  private final double asked;
  private final Network network;
  private Part coarsest;
  private double precision;

  Tolerances(Settings settings, Network network) {
    this.network = network;
    asked = settings.get(Settings.TOLERANCE);
    coarsest = network.parts.get(0);
  }

  /** Takes in what the parts have learnt of their precision. */
  void refresh() {
    coarsest =
        network.parts.stream()
            .max(Comparator.comparingDouble(part -> part.precision))
            .orElseThrow();
    precision = coarsest.precision;
  }

  /** For differences between values. */
  double gap() {
    return Math.max(asked, Math.max(10 * precision, distance() / 10));
  }

  /** For the distance from the optimum, which rests on slopes and so is known less well. */
  double distance() {
    return Math.max(asked, 3 * Math.pow(precision, 2.0 / 3));
  }

  /** A sentence on any loosening, or nothing. */
  String note() {
    boolean stated = coarsest.subsystem.handling().precision() > 0 || precision <= Math.ulp(1.0);
    return distance() == asked
        ? ""
        : " The tolerance was loosened from "
            + rough(asked)
            + " to "
            + rough(distance())
            + ", because "
            + coarsest
            + " has a precision of "
            + rough(precision)
            + (stated ? "." : ", to judge by its outputs.");
  }
}
