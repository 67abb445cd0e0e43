package org.atc4j.internal.solver;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.atc4j.internal.calls.Linearization;
import org.atc4j.internal.calls.Model;
import org.atc4j.internal.calls.Role;
import org.atc4j.model.Variable;

/**
 * Finds scales that are far too long for where a variable has come to, as after wide bounds or a
 * huge start. Measured by such a scale, any error would pass. A small value is no evidence, since
 * it may be what is left of a zero: only an output that keeps a size without it can tell.
 */
final class Oversize {
  /** An output must change by this share over a scale, or differences would lose its slope. */
  private static final double VISIBLE = 1e-6;

  private final Model model;
  private final BitSet linked = new BitSet();
  private BitSet zeroed = new BitSet();
  private double[] atZero = new double[0];

  Oversize(Model model) {
    this.model = model;
  }

  /** As {@link #lengths}, by the size of a linked output. From now on, that output matters. */
  double[] heed(Linearization at, int output, double size) {
    linked.set(output);
    double[] lengths = new double[at.point().length];
    Arrays.setAll(lengths, i -> size / Math.abs(at.jacobian()[output][i]));
    return telling(at, lengths, share(at));
  }

  /**
   * For each variable, the length over which an output that matters changes by its own size, if
   * that is far below its scale; or else infinity. It may cost one call.
   *
   * @param measured whether the bends are of this very point, which allows a stricter test
   */
  double[] lengths(Linearization at, double[][] bends, boolean measured) {
    double share = measured ? share(at) : share(at) / 10;
    double visible = Math.max(VISIBLE, at.coarseness());
    int n = at.point().length;
    double[] lengths = new double[n];
    Arrays.fill(lengths, Double.POSITIVE_INFINITY);
    var small = new BitSet();
    IntStream.range(0, n)
        .filter(i -> Math.abs(at.point()[i]) < share * at.scale()[i])
        .forEach(small::set);
    double[] floors = new double[n];
    for (int k = 0; k < bends.length && !small.isEmpty(); k++) {
      Role role = model.roles().get(k);
      double size = role == Role.VARIABLE ? 0 : size(at, bends, k, at.values(), new BitSet());
      boolean matters =
          role == Role.OBJECTIVE
              || linked.get(k)
              || role.isEquality()
              || (role.isConstraint() && at.values()[k] > -0.1 * size);
      for (int i = small.nextSetBit(0);
          i >= 0 && size > at.noise()[k];
          i = small.nextSetBit(i + 1)) {
        double length = size / Math.abs(at.jacobian()[k][i]);
        length = measured ? Math.min(length, Math.sqrt(size / Math.abs(bends[k][i]))) : length;
        floors[i] =
            visible * length < at.scale()[i] ? Math.max(floors[i], visible * length) : floors[i];
        if (matters
            && length < Math.min(lengths[i], share * at.scale()[i])
            && (length > 1e-14 * at.scale()[i] || at.point()[i] != 0)
            && !vanishes(at, bends, k, small)) {
          lengths[i] = length;
        }
      }
    }
    Arrays.setAll(lengths, i -> Math.max(lengths[i], floors[i]));
    return telling(at, lengths, share);
  }

  /** A coarse model's tolerance is loose already, so it can spare less. */
  private static double share(Linearization at) {
    return at.coarseness() > 1e-3 ? 0.1 : 0.01;
  }

  private static double[] telling(Linearization at, double[] lengths, double share) {
    for (int i = 0; i < lengths.length; i++) {
      double length = Math.max(lengths[i], Math.abs(at.point()[i]));
      lengths[i] = length < share * at.scale()[i] ? length : Double.POSITIVE_INFINITY;
    }
    return lengths;
  }

  /** Whether nothing but rounding is left of an output without the small variables. */
  private boolean vanishes(Linearization at, double[][] bends, int k, BitSet small) {
    return size(at, bends, k, valuesAtZero(at, small), small) <= 1e-15 * Math.min(1, at.reach(k));
  }

  /** The size of an output's terms, but for those in some variables. */
  private static double size(
      Linearization at, double[][] bends, int k, double[] values, BitSet omitted) {
    double size = Math.abs(values[k]);
    for (int i = omitted.nextClearBit(0); i < at.point().length; i = omitted.nextClearBit(i + 1)) {
      double x = Math.abs(at.point()[i]);
      size += (Math.abs(at.jacobian()[k][i]) + Math.abs(bends[k][i]) * x) * x;
    }
    return size;
  }

  /** The outputs with the small variables as near zero as they may be; NaN if the model fails. */
  private double[] valuesAtZero(Linearization at, BitSet small) {
    if (!small.equals(zeroed)) {
      zeroed = small;
      double[] point = at.point().clone();
      small.stream()
          .forEach(
              i -> {
                Variable variable = model.variables().get(i);
                point[i] = Math.max(variable.lower(), Math.min(variable.upper(), 0));
              });
      double[] unknown = new double[at.values().length];
      Arrays.fill(unknown, Double.NaN);
      atZero =
          Arrays.equals(point, at.point()) ? at.values() : model.evaluate(point).orElse(unknown);
    }
    return atZero;
  }
}
