package org.atc4j.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A known optimum, from which solution errors are measured. No method sees it.
 *
 * @param objective the objective there
 * @param values any of the values there, keyed {@code subsystem.name}
 */
public record Reference(double objective, Map<String, Double> values) {

  /** Keeps a copy of the values. */
  public Reference {
    values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
  }
}
