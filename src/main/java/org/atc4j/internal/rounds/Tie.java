package org.atc4j.internal.rounds;

import org.atc4j.model.Link;

/** A link, with the copies at its ends. */
public record Tie(int index, Link link, Copy first, Copy second) {
  /** The other end. */
  public Copy opposite(Copy end) {
    return end == first ? second : first;
  }
}
