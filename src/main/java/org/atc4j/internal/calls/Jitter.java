package org.atc4j.internal.calls;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Measures the noise of a black box that states none, such as that of a linear solve inside it.
 * Points so close together that any smooth model is straight between them show it in their second
 * differences (Moré and Wild, 2011). A model without noise is let off after two calls. An output
 * that stands still there may have been rounded before some last arithmetic, so the points are then
 * spread until they span its steps.
 */
final class Jitter {
  private static final double[] SPACINGS = {1e-9, 2e-8, 4e-7, 8e-6, 1.6e-4};

  /** Uneven, or a rounded output might climb by the same number of steps each time. */
  private static final double[] PLACES = {0, 1, 2, 2.83, 4.11, 4.97, 6.23};

  private static final int MOST_POINTS = PLACES.length;

  private final Model model;

  /** Each output's error, relative to its value and its change over a unit of scale. */
  private final double[] levels;

  /** Whether each output has been seen to change between close points, or sought in vain. */
  private final boolean[] examined;

  Jitter(Model model) {
    this.model = model;
    levels = new double[model.roles().size()];
    examined = new boolean[levels.length];
  }

  double level(int output) {
    return levels[output];
  }

  /** Measures again, and returns whether it is news. The secants are slopes over long steps. */
  boolean measure(Linearization at, double[][] secants, double[] sizes) {
    double[] before = levels.clone();
    for (double spacing : SPACINGS) {
      double[] stride = stride(at, spacing);
      boolean closest = spacing == SPACINGS[0];
      List<double[]> line = line(at, stride, closest ? 3 : MOST_POINTS);
      if (closest && outputs().anyMatch(k -> level(at, line, k, sizes[k]) > 0)) {
        line.addAll(line(at, stride, MOST_POINTS).stream().skip(3).toList());
      }
      boolean still = false;
      for (int k : outputs().toArray()) {
        if (line.size() == MOST_POINTS) {
          levels[k] = Math.max(levels[k], level(at, line, k, sizes[k]));
        }
        if (!examined[k]
            && IntStream.range(0, stride.length).anyMatch(i -> stride[i] * secants[k][i] != 0)) {
          examined[k] =
              levels[k] > 0
                  || line.stream().mapToDouble(values -> values[k]).distinct().count()
                      > line.size() / 2 + 1
                  || spacing == SPACINGS[SPACINGS.length - 1];
          still |= !examined[k];
        }
      }
      if (!still || line.size() == 1) {
        break;
      }
    }
    return outputs().anyMatch(k -> levels[k] > 4 * before[k]);
  }

  private IntStream outputs() {
    return IntStream.range(0, levels.length)
        .filter(k -> model.roles().get(k) != Role.VARIABLE && model.isHeeded(k));
  }

  private double[] stride(Linearization at, double spacing) {
    var random = new Random(1);
    double[] stride = new double[at.point().length];
    for (int i = 0; i < stride.length; i++) {
      double length =
          Math.max(spacing, 1e3 * Math.ulp(at.point()[i]) / at.scale()[i])
              * (1 + random.nextDouble());
      stride[i] =
          model.isUnproven(i) && at.scale()[i] > 0 ? Math.signum(at.steps()[i]) * length : 0;
    }
    return stride;
  }

  /** The outputs along a line; or only those at the first, if the model fails. */
  private List<double[]> line(Linearization at, double[] stride, int count) {
    List<double[]> points =
        IntStream.range(1, count)
            .mapToObj(p -> model.clip(at.after(PLACES[p], stride), at.scale()))
            .toList();
    List<Optional<double[]>> answers = model.evaluate(points, at.point(), Model.Purpose.VALUES);
    var line = new ArrayList<>(List.of(at.values()));
    if (answers.stream().allMatch(Optional::isPresent)) {
      answers.forEach(answer -> line.add(answer.orElseThrow()));
    }
    return line;
  }

  private double level(Linearization at, List<double[]> line, int k, double size) {
    double up = 0;
    double down = 0;
    for (int p = 2; p < line.size(); p++) {
      double second =
          (line.get(p)[k] - line.get(p - 1)[k]) / (PLACES[p] - PLACES[p - 1])
              - (line.get(p - 1)[k] - line.get(p - 2)[k]) / (PLACES[p - 1] - PLACES[p - 2]);
      up = Math.max(up, second);
      down = Math.max(down, -second);
    }
    // Noise bends both ways. Even a singularity, such as that of a root, bends only one.
    double bump = line.size() == MOST_POINTS ? 1.5 * Math.min(up, down) : up + down;
    boolean beyondRounding = bump > 16 * Math.ulp(1.0) * size && bump < 0.01 * size;
    return beyondRounding && (bump > 8 * at.noise()[k] || levels[k] > 0) ? bump / size : 0;
  }
}
