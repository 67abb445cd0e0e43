package org.atc4j.internal.calls;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.atc4j.internal.calls.Model.Purpose;
import org.atc4j.model.Variable;

/** Finite differences that stay inside the bounds, and know their own rounding error. */
public final class Differences {
  /** Multiples of the step to try where the model fails: the other side, then nearer. */
  private static final double[] ATTEMPTS = {1, -1, 0.1, -0.1};

  /** A constraint this small, with few bits to its value and changes, is bare rounding. */
  private static final double CANCELLED = 1e-10;

  /** The scaled step for curvatures. It is no round number, so that it shows a model's digits. */
  private static final double PROBE = Math.PI / 3000;

  private final Model model;

  private final Jitter jitter;

  /** For each part of the model, the relative noise that was measured in any of its outputs. */
  private final double[] noiseOf;

  /** The same for the digits that an objective loses to a constant far beyond its changes. */
  private double[] lossOf;

  /** Differences this model. */
  public Differences(Model model) {
    this.model = model;
    jitter = new Jitter(model);
    noiseOf = new double[model.part(model.variables().size() - 1) + 1];
    lossOf = new double[noiseOf.length];
  }

  /** Measures the noise that nobody has stated. Returns whether it is news. */
  public boolean hearsNoise(Linearization at, double[][] bends) {
    // Noise may have spoilt the slopes, but not the secants of the probes, which are paid for.
    double[] probes = probes(at);
    double[][] secants = changes(at.point(), at.values(), probes, Purpose.CURVATURES);
    double[] sizes = new double[secants.length];
    for (int k = 0; k < secants.length; k++) {
      for (int i = 0; i < probes.length; i++) {
        secants[k][i] = secants[k][i] == 0 ? 0 : secants[k][i] / probes[i];
      }
      sizes[k] = size(at.values()[k], secants[k], at.scale());
    }
    boolean news = jitter.measure(at, secants, sizes);
    double[] lost = new double[lossOf.length];
    for (int k = 0; k < secants.length; k++) {
      double loss = model.roles().get(k) == Role.OBJECTIVE ? loss(at, k, secants[k], bends[k]) : 0;
      for (int i = 0; i < probes.length; i++) {
        if (secants[k][i] != 0) {
          int part = model.part(i);
          news |= loss > 4 * precision(i);
          lost[part] = Math.max(lost[part], loss);
          if (model.isUnproven(i) && model.roles().get(k) != Role.LINK) {
            noiseOf[part] = Math.max(noiseOf[part], jitter.level(k));
          }
        }
      }
    }
    lossOf = lost;
    return news;
  }

  /** The rounding of an output beside its changes, if that is too much for the usual steps. */
  private static double loss(Linearization at, int k, double[] secants, double[] bends) {
    double change = 0;
    for (int i = 0; i < secants.length; i++) {
      change += (Math.abs(secants[i]) + Math.abs(bends[i]) * at.scale()[i]) * at.scale()[i];
    }
    double loss = Math.ulp(at.values()[k]) / change;
    return loss > 5e-14 ? Math.min(loss, 1e-6) : 0;
  }

  private static double size(double value, double[] slopes, double[] scale) {
    double size = Math.abs(value);
    for (int i = 0; i < slopes.length; i++) {
      size += Math.abs(slopes[i]) * scale[i];
    }
    return size;
  }

  /** The relative error of what one variable feeds: stated, shown by its digits, or measured. */
  public double precision(int variable) {
    int part = model.part(variable);
    return Math.max(model.precision(variable), Math.max(noiseOf[part], lossOf[part]));
  }

  /**
   * The slopes, by one call a variable, or by two where the model is imprecise. Empty if the model
   * fails on both sides.
   */
  public Optional<Linearization> linearize(double[] point, double[] values, double[] scale) {
    int n = point.length;
    double[] steps = new double[n];
    for (int i = 0; i < n; i++) {
      double error = precision(i) * Math.max(1, Math.abs(point[i]) / scale[i]);
      // Longer than the usual root of the precision, since its bias can be taken out afterwards.
      double share = isCentral(i) ? Math.min(0.25, Math.cbrt(error)) : 6.7 * Math.sqrt(error);
      steps[i] = scale[i] == 0 ? 0 : share * scale[i];
    }
    double[][] changes = changes(point, values, steps, Purpose.SLOPES);
    double[] seconds = new double[n];
    for (int i = 0; i < n; i++) {
      if (Double.isNaN(steps[i])) {
        return Optional.empty();
      }
      seconds[i] = isCentral(i) ? second(point, i, steps[i]) : 0;
    }
    double[][] others = changes(point, values, seconds, Purpose.SLOPES);
    double[][] jacobian = new double[values.length][n];
    double[] noise = model.errors(values);
    for (int k = 0; k < values.length; k++) {
      double rounding = rounding(k, values[k], changes[k], point, steps);
      for (int i = 0; i < n; i++) {
        double a = steps[i];
        double b = seconds[i];
        if (Math.max(Math.abs(changes[k][i]), Math.abs(others[k][i])) > rounding) {
          boolean threePoints = Math.abs(b) > 0 && b != a;
          jacobian[k][i] =
              threePoints
                  ? (changes[k][i] * b / a - others[k][i] * a / b) / (b - a)
                  : changes[k][i] / a;
        }
      }
      noise[k] += Math.max(rounding, jitter.level(k) * size(values[k], jacobian[k], scale));
    }
    return Optional.of(
        new Linearization(
            point, values, jacobian, scale, steps, noise, new double[values.length][n]));
  }

  /**
   * The second derivative of each output along each variable, at one more call a variable. It is
   * zero where rounding hides it.
   */
  public double[][] secondDerivatives(Linearization at) {
    int n = at.point().length;
    double[] probes = probes(at);
    double[][] bends = changes(at.point(), at.values(), probes, Purpose.CURVATURES);
    for (int k = 0; k < bends.length; k++) {
      for (int i = 0; i < n; i++) {
        double probe = probes[i];
        double excess = bends[k][i] - raw(at, k, i) * probe;
        double doubt =
            (isCentral(i) ? 0.5 : 2) * at.noise()[k] * (1 + Math.abs(probe / at.steps()[i]));
        boolean seen = Math.abs(excess) > doubt && probe != bias(at, i);
        bends[k][i] = seen ? 2 * excess / (probe * (probe - bias(at, i))) : 0;
      }
    }
    return bends;
  }

  private double[] probes(Linearization at) {
    return IntStream.range(0, at.point().length).mapToDouble(i -> probe(at, i)).toArray();
  }

  private double probe(Linearization at, int i) {
    double step = at.steps()[i];
    if (isCentral(i) && Math.abs(step) > PROBE * at.scale()[i]) {
      return second(at.point(), i, step); // This point has been paid for.
    }
    double length = Math.max(PROBE * at.scale()[i], 3 * Math.abs(step));
    return moved(at.point(), i, -Math.signum(step) * length)[i] - at.point()[i];
  }

  /** Takes the bias of forward differences out of the slopes. */
  public Linearization unbiased(Linearization at, double[][] secondDerivatives) {
    double[][] jacobian = new double[secondDerivatives.length][];
    for (int k = 0; k < jacobian.length; k++) {
      jacobian[k] = at.jacobian()[k].clone();
      for (int i = 0; i < jacobian[k].length; i++) {
        jacobian[k][i] =
            jacobian[k][i] == 0 ? 0 : raw(at, k, i) - secondDerivatives[k][i] * bias(at, i) / 2;
      }
    }
    return new Linearization(
        at.point(), at.values(), jacobian, at.scale(), at.steps(), at.noise(), secondDerivatives);
  }

  /** A slope as it was differenced. */
  private double raw(Linearization at, int k, int i) {
    return at.jacobian()[k][i] == 0
        ? 0
        : at.jacobian()[k][i] + at.removed()[k][i] * bias(at, i) / 2;
  }

  private double bias(Linearization at, int i) {
    return isCentral(i) ? 0 : at.steps()[i];
  }

  private boolean isCentral(int i) {
    return model.suppliesSlopes(i) || precision(i) > 1e-11;
  }

  /** The third point of a central difference: opposite the second, or at a bound halfway to it. */
  private double second(double[] point, int i, double step) {
    Variable variable = model.variables().get(i);
    double opposite = point[i] - step;
    return opposite >= variable.lower() && opposite <= variable.upper() ? -step : step / 2;
  }

  /**
   * How each output changes when each variable moves by about its step. Each step is replaced by
   * the one that was taken, or by NaN if the model failed at every attempt.
   */
  public double[][] changes(double[] point, double[] values, double[] steps, Purpose purpose) {
    double[][] changes = new double[values.length][point.length];
    double[] wanted = steps.clone();
    List<Integer> open = new ArrayList<>();
    for (int i = 0; i < point.length; i++) {
      steps[i] = 0;
      if (moved(point, i, wanted[i])[i] != point[i]) {
        steps[i] = Double.NaN;
        open.add(i);
      }
    }
    for (int attempt = 0; attempt < ATTEMPTS.length && !open.isEmpty(); attempt++) {
      double multiple = ATTEMPTS[attempt];
      List<double[]> trials =
          open.stream().map(i -> moved(point, i, multiple * wanted[i])).toList();
      List<Optional<double[]>> answers = model.evaluate(trials, point, purpose);
      List<Integer> failed = new ArrayList<>();
      for (int t = 0; t < trials.size(); t++) {
        int i = open.get(t);
        if (answers.get(t).isEmpty()) {
          failed.add(i);
          continue;
        }
        steps[i] = trials.get(t)[i] - point[i];
        double[] answer = answers.get(t).get();
        for (int k = 0; k < values.length; k++) {
          changes[k][i] = answer[k] - values[k];
        }
      }
      open = failed;
    }
    return changes;
  }

  /** The point with one variable moved by a step, or the other way if there is more room. */
  private double[] moved(double[] point, int i, double step) {
    Variable variable = model.variables().get(i);
    double above = variable.upper() - point[i];
    double below = point[i] - variable.lower();
    double ahead = step > 0 ? above : below;
    boolean turn = ahead < Math.abs(step) && ahead < Math.max(above, below);
    double[] trial = point.clone();
    trial[i] =
        Math.max(variable.lower(), Math.min(variable.upper(), point[i] + (turn ? -step : step)));
    return trial;
  }

  /**
   * An output's rounding error follows the size of its terms. Where large terms cancel, as in an
   * equality that always holds, only the coarse spacing of its values betrays them.
   */
  private double rounding(int k, double value, double[] changes, double[] point, double[] steps) {
    double terms = 0;
    double spacing = Double.POSITIVE_INFINITY;
    for (int i = 0; i < point.length; i++) {
      if (changes[i] != 0) {
        terms += Math.abs(changes[i] / steps[i] * point[i]);
        spacing = Math.min(spacing, lastBit(changes[i]));
      }
    }
    double change = largest(changes);
    if (model.roles().get(k).isConstraint()
        && change <= 16 * spacing
        && Math.abs(value) <= 256 * lastBit(value)
        && Math.max(change, Math.abs(value)) < CANCELLED) {
      return Math.max(change, Math.abs(value));
    }
    // A spacing near the changes themselves is chance or a jump in the model, not rounding.
    double rounding = Math.ulp(1.0) * (Math.abs(value) + terms);
    return Math.max(rounding, Math.min(spacing / 2, 1e-3 * change));
  }

  private static double lastBit(double value) {
    return Math.ulp(value) * Long.lowestOneBit(Double.doubleToLongBits(value) | 1L << 52);
  }

  private static double largest(double[] values) {
    double most = 0;
    for (double value : values) {
      most = Math.max(most, Math.abs(value));
    }
    return most;
  }
}
