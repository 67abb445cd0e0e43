package org.atc4j.coordination;

import java.util.Arrays;
import org.atc4j.internal.rounds.Balance;
import org.atc4j.internal.rounds.Copy;

/**
 * The units in which a published method works: the user's, or scaled ones.
 *
 * @param objective one unit of the objective
 * @param groups one unit of each group's values
 */
@SuppressWarnings("ArrayRecordComponent")
record Units(double objective, double[] groups) {

  static Units of(Settings settings, Balance start) {
    if (!settings.get(Settings.SCALED)) {
      return new Units(1, Arrays.stream(start.scales).map(scale -> 1).toArray());
    }
    // By slopes, and by curvatures only where the start happens to be nearly level.
    double size = Math.max(start.slope, start.size / 30);
    return new Units(size > 0 ? size / 2 : 1, start.scales);
  }

  double value(Copy copy) {
    return groups[copy.group];
  }

  double multiplier(Copy copy) {
    return objective / value(copy);
  }

  double weight(Copy copy) {
    return Math.sqrt(objective) / value(copy);
  }
}
