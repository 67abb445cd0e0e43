package org.atc4j.internal.formula;

import java.util.HashMap;
import java.util.Map;

/** Which quantities links connect, directly or through others: a union-find forest. */
public final class Groups {
  private final Map<String, String> parents = new HashMap<>();

  /** Connects two quantities. False if they were connected already. */
  public boolean join(String one, String other) {
    String first = of(one);
    String second = of(other);
    parents.putIfAbsent(first, first);
    parents.put(second, first);
    return !first.equals(second);
  }

  /** One name for all that are connected. */
  public String of(String quantity) {
    String root = quantity;
    for (String next = parents.get(root);
        next != null && !next.equals(root);
        next = parents.get(root)) {
      parents.put(root, parents.getOrDefault(next, next));
      root = next;
    }
    return root;
  }

  /** Whether it has any link. */
  public boolean isLinked(String quantity) {
    return parents.containsKey(quantity);
  }
}
