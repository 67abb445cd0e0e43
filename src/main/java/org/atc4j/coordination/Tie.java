package org.atc4j.coordination;

import org.atc4j.model.Link;

/** A link, with the copies at its ends. */
record Tie(int index, Link link, Copy first, Copy second) {

  Copy opposite(Copy end) {
    return end == first ? second : first;
  }
}
