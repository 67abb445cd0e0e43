package org.atc4j.internal.solver;

import java.util.Arrays;
import java.util.Random;
import java.util.function.BooleanSupplier;
import org.atc4j.internal.calls.Linearization;

/** Repeats a search from other starts, since what stopped it may be local. */
final class Restarts {
  /** Jumps of so many scales, and then falls by up to so many powers of ten. */
  private static final double[] RADII = {0.3, 1, 1, 3, 3, 10};

  private static final double[] DECADES = {2, 5, 10};

  private Restarts() {}

  /** Returns whether a search succeeded. If none did, the position is where the first one ended. */
  static boolean until(BooleanSupplier search, Position position, double tolerance) {
    Linearization origin = position.here();
    if (search.getAsBoolean()) {
      return true;
    }
    Linearization first = position.here();
    var random = new Random(1);
    for (int attempt = 0; attempt < RADII.length + DECADES.length; attempt++) {
      double[] point = origin.point().clone();
      double[] jump = random.doubles(point.length, -1, 1).toArray();
      if (attempt < RADII.length) {
        point = origin.after(RADII[attempt], jump);
      } else {
        double decades = DECADES[attempt - RADII.length];
        Arrays.setAll(point, i -> origin.point()[i] * Math.pow(10, decades * (jump[i] - 3) / 4));
      }
      if (position.jumpTo(position.model().clip(point, origin.scale()), 0)) {
        position.survey(tolerance);
        position.distrustCurvatures();
        if (search.getAsBoolean()) {
          return true;
        }
      }
    }
    position.returnTo(first);
    return false;
  }
}
