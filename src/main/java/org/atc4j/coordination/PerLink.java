package org.atc4j.coordination;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.atc4j.internal.formula.Figures;
import org.atc4j.internal.formula.Names;
import org.atc4j.model.Link;

/** A setting with one value for every link, but for some exceptions. */
record PerLink(double fallback, Map<Link, Double> exceptions) {

  static PerLink all(double value) {
    return new PerLink(value, Map.of());
  }

  PerLink withFallback(double value) {
    return new PerLink(value, exceptions);
  }

  PerLink with(String first, String second, double value) {
    var changed = new LinkedHashMap<>(exceptions);
    changed.put(new Link(first, second), value);
    return new PerLink(fallback, changed);
  }

  double of(Link link) {
    return exceptions.getOrDefault(link, fallback);
  }

  /** Throws if an exception names no link of the problem. */
  PerLink checkedAgainst(List<Link> links) {
    for (Link link : exceptions.keySet()) {
      if (!links.contains(link)) {
        String advice = Names.suggest(link.toString(), links.stream().map(Link::toString).toList());
        throw new IllegalArgumentException(
            "A setting names the link \"" + link + "\", which the problem lacks. " + advice);
      }
    }
    return this;
  }

  @Override
  public String toString() {
    return exceptions.isEmpty() ? Figures.of(fallback, 4) : "by link";
  }
}
