package org.atc4j.cli.bench;

import java.util.LinkedHashMap;
import java.util.Map;
import org.atc4j.coordination.Coordinator;
import org.atc4j.coordination.Coordinators;
import org.atc4j.internal.formula.Names;

/** The coordinators, by the names that they have in {@link Coordinators}. */
public final class Methods {
  private Methods() {}

  /** All of them, with their defaults. */
  public static Map<String, Coordinator<?>> all() {
    var all = new LinkedHashMap<String, Coordinator<?>>();
    all.put("auto", Coordinators.auto());
    all.put("allInOne", Coordinators.allInOne());
    all.put("parallelAlAd", Coordinators.parallelAlAd());
    all.put("alAd", Coordinators.alAd());
    all.put("tdqa", Coordinators.tdqa());
    all.put("centralized", Coordinators.centralized());
    all.put("exponentialPenalty", Coordinators.exponentialPenalty());
    all.put("augmentedLagrangian", Coordinators.augmentedLagrangian());
    all.put("dqa", Coordinators.dqa());
    all.put("quadraticPenalty", Coordinators.quadraticPenalty());
    all.put("ordinaryLagrangian", Coordinators.ordinaryLagrangian());
    all.put("naiveParallelAlAd", Coordinators.naiveParallelAlAd());
    return all;
  }

  /** Case and hyphens do not matter. */
  public static Coordinator<?> named(String name) {
    return all().entrySet().stream()
        .filter(method -> method.getKey().equalsIgnoreCase(name.replaceAll("[-_ ]", "")))
        .<Coordinator<?>>map(Map.Entry::getValue)
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "There is no method \""
                        + name
                        + "\". "
                        + Names.suggest(name, all().keySet())
                        + " The methods are "
                        + String.join(", ", all().keySet())
                        + "."));
  }
}
