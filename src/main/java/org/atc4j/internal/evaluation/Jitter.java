package org.atc4j.internal.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/**
 * Measures the noise of a black box that states none, such as that of a linear solve inside it.
 * Points so close together that any smooth model is straight between them show it in their second
 * differences (Moré and Wild, 2011). A model without noise is let off after two calls.
 */
final class Jitter {
  private static final double SPACING = 1e-9;
  private static final int MOST_POINTS = 7;

  private Jitter() {}

  /** Each output's error, relative to its value and its change over a unit of scale. */
  static double[] measure(Model model, Linearization at, double[] sizes, double[] known) {
    var random = new Random(1);
    double[] direction = new double[at.point().length];
    for (int i = 0; i < direction.length; i++) {
      double stride =
          Math.max(SPACING, 1e3 * Math.ulp(at.point()[i]) / at.scale()[i])
              * (1 + random.nextDouble());
      direction[i] =
          model.isUnproven(i) && at.scale()[i] > 0 ? Math.signum(at.steps()[i]) * stride : 0;
    }
    var line = new ArrayList<>(List.of(at.values()));
    double[] levels = new double[sizes.length];
    boolean noisy = true;
    for (int count : new int[] {3, MOST_POINTS}) {
      var points = new ArrayList<double[]>();
      for (int p = line.size(); p < count && noisy; p++) {
        points.add(model.clip(at.after(p, direction), at.scale()));
      }
      for (Optional<double[]> values : model.evaluate(points, at.point(), Model.Purpose.VALUES)) {
        if (values.isEmpty()) {
          return new double[sizes.length];
        }
        line.add(values.get());
      }
      noisy = false;
      for (int k = 0; k < levels.length; k++) {
        double up = 0;
        double down = 0;
        for (int p = 2; p < line.size(); p++) {
          double second = line.get(p)[k] - 2 * line.get(p - 1)[k] + line.get(p - 2)[k];
          up = Math.max(up, second);
          down = Math.max(down, -second);
        }
        // Noise bends both ways. Even a singularity, such as that of a root, bends only one.
        double bump = count == MOST_POINTS ? 1.5 * Math.min(up, down) : up + down;
        boolean beyondRounding =
            sizes[k] > 0 && bump > 16 * Math.ulp(1.0) * sizes[k] && bump < 0.01 * sizes[k];
        levels[k] =
            beyondRounding
                    && model.roles().get(k) != Role.VARIABLE
                    && (bump > 8 * at.noise()[k] || known[k] > 0)
                ? bump / sizes[k]
                : 0;
        noisy |= levels[k] > 0;
      }
    }
    return levels;
  }
}
