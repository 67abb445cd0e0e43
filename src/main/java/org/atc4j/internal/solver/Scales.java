package org.atc4j.internal.solver;

import java.util.Arrays;
import java.util.List;
import org.atc4j.internal.calls.Differences;
import org.atc4j.internal.calls.Linearization;
import org.atc4j.internal.calls.Model;
import org.atc4j.internal.calls.Role;
import org.atc4j.model.Variable;

/**
 * The size of each variable, so that its units do not matter. That is its own magnitude, but not
 * less than a typical length: first guessed from its start or range, then corrected by how the
 * model answers.
 */
final class Scales {
  /** A change by less than this share of an output hardly registers. */
  private static final double FAINT = 1e-4;

  /** At a singularity each shorter scale would only reveal the next. */
  private static final int MOST_NARROWINGS = 8;

  private final Model model;
  private final List<Variable> variables;
  private final double[] typical;
  private final int[] narrowings;

  Scales(Model model) {
    this.model = model;
    this.variables = model.variables();
    this.typical = new double[variables.size()];
    this.narrowings = new int[typical.length];
    for (int i = 0; i < typical.length; i++) {
      double start = Math.abs(variables.get(i).start());
      typical[i] = start == 0 || isLeftOver(i, start) ? declared(i) : start;
    }
  }

  /** Whether a size may be what an earlier solve left of a zero, and so says nothing. */
  private boolean isLeftOver(int i, double size) {
    return size > 0 && size == Math.abs(variables.get(i).start()) && size < FAINT * declared(i);
  }

  private double declared(int i) {
    return model.declaredStart(i) == 0 ? guess(i) : Math.abs(model.declaredStart(i));
  }

  /** A length for want of a start. */
  private double guess(int i) {
    return range(i) < 1e15 ? range(i) / 10 : 1;
  }

  double[] at(double[] point) {
    double[] scale = new double[point.length];
    for (int i = 0; i < scale.length; i++) {
      scale[i] = Math.min(range(i), Math.max(Math.abs(point[i]), typical[i]));
    }
    return scale;
  }

  /**
   * Shortens each length over which some output bends out of all proportion, unless the variable is
   * within {@code zero} lengths of zero. Returns whether any changed.
   */
  boolean shorten(Linearization at, double[][] bends, double zero) {
    boolean changed = false;
    for (int i = 0; i < typical.length; i++) {
      double size = Math.abs(at.point()[i]);
      double length = Double.POSITIVE_INFINITY;
      for (int k = 0; k < bends.length; k++) {
        double bend = Math.abs(bends[k][i]);
        double slope = Math.abs(at.jacobian()[k][i]);
        boolean hasSize = at.values()[k] != 0 || slope > 10 * bend * Math.abs(at.steps()[i]);
        if (bend > 0 && hasSize) {
          length = Math.min(length, Math.max(Math.sqrt(size(at, k) / bend), slope / bend));
        }
      }
      length = Math.max(length, size);
      if (length < at.scale()[i] / 30 && size >= zero * at.scale()[i] && !isLeftOver(i, size)) {
        typical[i] = Math.max(3 * length, 1e-3 * at.scale()[i]);
        changed = true;
      }
    }
    return changed;
  }

  /** Shortens the scales towards these lengths, where finite. Returns whether any changed. */
  boolean narrow(Linearization at, double[] lengths) {
    boolean changed = false;
    for (int i = 0; i < typical.length; i++) {
      double length = Math.max(3 * lengths[i], 1e-3 * at.scale()[i]);
      // A point that was returned to may still have the scales of its time.
      if (length < at.scale()[i] && (typical[i] <= length || narrowings[i]++ < MOST_NARROWINGS)) {
        typical[i] = Math.min(typical[i], length);
        changed = true;
      }
    }
    return changed;
  }

  double[] lengths() {
    return typical.clone();
  }

  /** Goes back to the first lengths for the variables whose lengths are no longer the last. */
  void restoreWhereChanged(double[] last, double[] first) {
    for (int i = 0; i < typical.length; i++) {
      typical[i] = typical[i] == last[i] ? last[i] : first[i];
    }
  }

  /** Stretches each length over which no output changes, if a longer one tells. */
  boolean stretch(Linearization at, double[][] bends, Differences differences) {
    int n = typical.length;
    double[] lengths = new double[n];
    for (int i = 0; i < n; i++) {
      double scale = at.scale()[i];
      lengths[i] = Math.PI / 3 * scale; // No round number, so that it shows the model's digits.
      for (int k = 0; k < bends.length; k++) {
        double change = (Math.abs(at.jacobian()[k][i]) + Math.abs(bends[k][i]) * scale) * scale;
        lengths[i] = registers(at, k, change) ? 0 : lengths[i];
      }
    }
    boolean changed = false;
    for (int attempt = 0; attempt < 6 && Vectors.largest(lengths) > 0; attempt++) {
      double[] steps = lengths.clone();
      double[][] changes =
          differences.changes(at.point(), at.values(), steps, Model.Purpose.VALUES);
      for (int i = 0; i < n; i++) {
        boolean told = false;
        for (int k = 0; k < bends.length; k++) {
          told |= registers(at, k, changes[k][i]);
        }
        if (told && attempt > 0) {
          typical[i] = Math.abs(steps[i]);
          changed = true;
        }
        lengths[i] =
            told || Double.isNaN(steps[i]) || lengths[i] >= range(i) ? 0 : 100 * lengths[i];
      }
    }
    return changed;
  }

  /**
   * Stretches the length of a tiny start, if that hides the slope of some output. The others may
   * register only because they vanish with the variable.
   */
  boolean stretchTiny(Linearization at, Differences differences) {
    double[] steps = new double[typical.length];
    Arrays.setAll(steps, i -> typical[i] < 1e-6 * guess(i) ? Math.PI / 3 * guess(i) : 0);
    double[][] changes = differences.changes(at.point(), at.values(), steps, Model.Purpose.VALUES);
    double[] before = typical.clone();
    for (int k = 0; k < changes.length; k++) {
      for (int i = 0; i < typical.length; i++) {
        double value = Math.abs(at.values()[k]);
        if (registers(at, k, changes[k][i])
            && Math.abs(at.jacobian()[k][i]) * at.scale()[i] < 1e-8 * value) {
          typical[i] = Math.max(typical[i], FAINT * value * Math.abs(steps[i] / changes[k][i]));
        }
      }
    }
    return !Arrays.equals(before, typical);
  }

  private boolean registers(Linearization at, int k, double change) {
    Role role = model.roles().get(k);
    return role != Role.VARIABLE
        && role != Role.LINK
        && Math.abs(change) > FAINT * Math.abs(at.values()[k]);
  }

  /** The size of an output's terms, which its value understates where they cancel. */
  private static double size(Linearization at, int k) {
    double size = Math.abs(at.values()[k]);
    for (int i = 0; i < at.point().length; i++) {
      size += Math.abs(at.jacobian()[k][i] * at.point()[i]);
    }
    return size;
  }

  private double range(int i) {
    return variables.get(i).upper() - variables.get(i).lower();
  }
}
