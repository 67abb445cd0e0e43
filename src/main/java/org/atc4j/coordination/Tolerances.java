package org.atc4j.coordination;

import static org.atc4j.internal.formula.Figures.rough;

import java.util.Comparator;

/**
 * The tolerance that was asked for, loosened to what the models' precision allows.
 *
 * @param gap for differences between values
 * @param distance for the distance from the optimum, which rests on slopes and so is known less well
 * @param note a sentence that says so, or nothing
 */
record Tolerances(double gap, double distance, String note) {

  static Tolerances of(Settings settings, Network network) {
    double asked = settings.get(Settings.TOLERANCE);
    Part coarsest = network.parts.stream().max(Comparator.comparingDouble(part -> part.evaluator.precision())).orElseThrow();
    double precision = coarsest.evaluator.precision();
    double distance = 3 * Math.pow(precision, 2.0 / 3);
    if (distance <= asked) {
      return new Tolerances(asked, asked, "");
    }
    boolean shown = coarsest.subsystem.handling().precision() == 0 && precision > Math.ulp(1.0);
    String note =
        " The tolerance was loosened from " + rough(asked) + " to " + rough(distance) + ", because " + coarsest
            + " has a precision of " + rough(precision) + (shown ? ", to judge by its digits." : ".");
    return new Tolerances(Math.max(asked, 10 * precision), distance, note);
  }
}
