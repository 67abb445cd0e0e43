package org.atc4j.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Which quantities links connect, directly or through others: a union-find forest. */
final class Groups {
  private final Map<String, String> parents = new HashMap<>();

  Groups(List<Link> links) {
    links.forEach(this::join);
  }

  /** False if the two ends were connected already. */
  boolean join(Link link) {
    String first = of(link.first());
    String second = of(link.second());
    parents.putIfAbsent(first, first);
    parents.put(second, first);
    return !first.equals(second);
  }

  /** One name for all that are connected. */
  String of(String quantity) {
    String root = quantity;
    for (String next = parents.get(root);
        next != null && !next.equals(root);
        next = parents.get(root)) {
      parents.put(root, parents.getOrDefault(next, next));
      root = next;
    }
    return root;
  }

  boolean isLinked(String quantity) {
    return parents.containsKey(quantity);
  }
}
