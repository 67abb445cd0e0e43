package org.atc4j.internal.formula;

/** What the reverse mode gathers from a {@link Term}: derivatives, and a running error bound. */
public final class Adjoints {
  private final double[] sums;
  private final double[] magnitudes;
  private double rounding;

  /** Zeros for so many slots. */
  public Adjoints(int slots) {
    sums = new double[slots];
    magnitudes = new double[slots];
  }

  void add(int slot, double weight) {
    sums[slot] += weight;
    magnitudes[slot] += Math.abs(weight);
  }

  /** Notes an intermediate result, times its weight in the final one. */
  void round(double effect) {
    rounding += Double.isFinite(effect) ? Math.abs(effect) / 2 : 0;
  }

  /** The derivative by a slot with every term made positive, which bounds its rounding. */
  public double magnitude(int slot) {
    return magnitudes[slot];
  }

  /** The derivative by a slot, which is left as zero. */
  public double take(int slot) {
    double sum = sums[slot];
    sums[slot] = 0;
    magnitudes[slot] = 0;
    return sum;
  }

  /** The rounding error of the value, in units of the machine's epsilon. It is left as zero. */
  public double takeRounding() {
    double taken = rounding;
    rounding = 0;
    return taken;
  }
}
