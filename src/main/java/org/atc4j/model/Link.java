package org.atc4j.model;

/**
 * Two copies of one quantity that must agree. Its inconsistency is the first less the second.
 *
 * @param first a variable or response, as {@code subsystem.name}
 * @param second a variable or response of another subsystem
 */
public record Link(String first, String second) {

  /** The name of the link in tables and charts: {@code a.x = b.y}. */
  @Override
  public String toString() {
    return first + " = " + second;
  }
}
