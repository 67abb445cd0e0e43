package org.atc4j.internal.formula;

import java.util.List;
import java.util.stream.IntStream;

/** How the elements of a vector are named: t[0], t[1] and so on. */
public final class Elements {
  /** The size of what is no vector. A vector of size 1 is a vector. */
  public static final int SCALAR = -1;

  /** The most elements of one vector. */
  public static final int MOST = 10_000;

  private Elements() {}

  /** One element. */
  public static String name(String vector, int index) {
    return vector + "[" + index + "]";
  }

  /** All the elements; or for a scalar, its own name. */
  public static List<String> names(String name, int size) {
    return size == SCALAR
        ? List.of(name)
        : IntStream.range(0, size).mapToObj(i -> name(name, i)).toList();
  }

  /** The vector that an element belongs to; or a scalar's own name. */
  public static String whole(String name) {
    int bracket = name.endsWith("]") ? name.lastIndexOf('[') : -1;
    return bracket < 0 ? name : name.substring(0, bracket);
  }

  /** Some names in their order, with each vector as one. */
  public static List<String> wholes(List<String> names) {
    return names.stream().map(Elements::whole).distinct().toList();
  }

  /** A size in words. */
  public static String describe(int size) {
    return size == SCALAR ? "a scalar" : "a vector of size " + size;
  }
}
