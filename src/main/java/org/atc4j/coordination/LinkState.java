package org.atc4j.coordination;

import org.atc4j.model.Link;

/** One link during a solve, as an {@link UpdateRule} reads and changes it. */
public final class LinkState {
  private final Link link;
  private double first;
  private double second;
  private double previousFirst;
  private double previousSecond;
  private double multiplier;
  private double weight;
  private double stepSize = Double.NaN;
  private int phase;

  /** For rules whose inner loops must settle: the size of its values, and the tolerance. */
  double scale = 1;

  LinkState(Link link, double first, double second, double multiplier, double weight) {
    this.link = link;
    this.multiplier = multiplier;
    this.weight = weight;
    hold(first, second);
    advance(first, second);
  }

  void advance(double newFirst, double newSecond) {
    previousFirst = first;
    previousSecond = second;
    hold(newFirst, newSecond);
  }

  /** Which link this is. */
  public Link link() {
    return link;
  }

  /** The first copy, as this round left it. */
  public double first() {
    return first;
  }

  /** The second copy, as this round left it. */
  public double second() {
    return second;
  }

  /** The first copy, as it was held when this round began. */
  public double previousFirst() {
    return previousFirst;
  }

  /** The second copy, as it was held when this round began. */
  public double previousSecond() {
    return previousSecond;
  }

  /** c, the first copy less the second (Eq. 8). */
  public double inconsistency() {
    return first - second;
  }

  /** Shows each end these values of the other in the next round, in place of the true ones. */
  public void hold(double first, double second) {
    this.first = first;
    this.second = second;
  }

  /** v, the price of a unit of inconsistency. */
  public double multiplier() {
    return multiplier;
  }

  /** Sets v for the next round. */
  public void setMultiplier(double multiplier) {
    this.multiplier = multiplier;
  }

  /** w, the root of the quadratic term's factor. */
  public double weight() {
    return weight;
  }

  /** Sets w for the next round. */
  public void setWeight(double weight) {
    this.weight = weight;
  }

  /** α, if the rule keeps one; else NaN. */
  public double stepSize() {
    return stepSize;
  }

  /** Keeps a step size for the rule, and shows it in the history. */
  public void setStepSize(double stepSize) {
    this.stepSize = stepSize;
  }

  /** The phase, if the rule has phases; else 0. */
  public int phase() {
    return phase;
  }

  /** Keeps a phase for the rule, and shows it in the history. */
  public void setPhase(int phase) {
    this.phase = phase;
  }

  /** Eq. 2, the method of multipliers, with the usual factor of 2 or another. */
  void stepMultiplier(double factor) {
    multiplier += factor * weight * weight * inconsistency();
  }

  /** Moves each held value only this share of the way that its copy went. */
  void relax(double share) {
    hold(
        previousFirst + share * (first - previousFirst),
        previousSecond + share * (second - previousSecond));
  }

  /** How far either copy moved in this round, relative to its size. */
  double movement() {
    return Math.max(Math.abs(first - previousFirst), Math.abs(second - previousSecond)) / scale;
  }
}
