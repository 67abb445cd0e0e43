package org.atc4j.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.atc4j.internal.formula.Names;
import org.jspecify.annotations.Nullable;

/**
 * Subsystems and the links between them. The system minimises the sum of the subsystems'
 * objectives, in which a maximised one counts negatively. It is immutable.
 */
public final class Problem {
  private final String name;
  private final List<Subsystem> subsystems;
  private final List<Link> links;
  private final @Nullable Reference reference;

  private Problem(
      String name,
      Collection<Subsystem> subsystems,
      List<Link> links,
      @Nullable Reference reference) {
    this.name = name;
    this.subsystems = List.copyOf(subsystems);
    this.links = List.copyOf(links);
    this.reference = reference;
  }

  /** Begins the declaration of a problem. */
  public static Builder named(String name) {
    return new Builder(name);
  }

  /** The name in reports and charts. */
  public String name() {
    return name;
  }

  /** The subsystems, in the order of declaration. */
  public List<Subsystem> subsystems() {
    return subsystems;
  }

  /** The links, in the order of declaration. */
  public List<Link> links() {
    return links;
  }

  /** The known optimum, if one was declared. */
  public Optional<Reference> reference() {
    return Optional.ofNullable(reference);
  }

  /**
   * This problem with another value for a parameter, and so without a reference.
   *
   * @param parameter {@code subsystem.name}, or a plain name for every subsystem that has it
   */
  public Problem withParameter(String parameter, double value) {
    var changed = change("parameter", Map.of(parameter, value), s -> s.parameters().keySet());
    return new Problem(name, changed, links, null);
  }

  /**
   * This problem with other starts for some variables.
   *
   * @param starts keyed {@code subsystem.name}, or by a plain name for every subsystem that has it
   */
  public Problem startingAt(Map<String, Double> starts) {
    var changed =
        change("variable", starts, s -> s.variables().stream().map(Variable::name).toList());
    return new Problem(name, changed, links, reference);
  }

  private List<Subsystem> change(
      String kind, Map<String, Double> values, Function<Subsystem, Collection<String>> namesOf) {
    var valid = new LinkedHashSet<String>();
    var changed = new ArrayList<Subsystem>();
    for (Subsystem subsystem : subsystems) {
      Subsystem variant = subsystem;
      for (String plain : namesOf.apply(subsystem)) {
        String full = subsystem.name() + "." + plain;
        valid.addAll(List.of(plain, full));
        Double value = values.containsKey(full) ? values.get(full) : values.get(plain);
        variant = value == null ? variant : variant.with(plain, value);
      }
      changed.add(variant);
    }
    values.keySet().forEach(key -> requireKnown(name, kind, key, valid));
    return changed;
  }

  private static void requireKnown(String problem, String kind, String name, Set<String> valid) {
    if (!valid.contains(name)) {
      throw mistake(
          problem, "there is no " + kind + " \"" + name + "\". " + Names.suggest(name, valid));
    }
  }

  private static IllegalArgumentException mistake(String problem, String fault) {
    return new IllegalArgumentException("Problem \"" + problem + "\": " + fault);
  }

  @Override
  public String toString() {
    return "Problem \"" + name + "\": subsystems " + subsystems.size() + ", links " + links.size();
  }

  /**
   * Declares a problem, in any order. A mistake throws {@link IllegalArgumentException}, from
   * {@link #build} where it depends on which subsystems there are.
   */
  public static final class Builder {
    private final String name;
    private final Map<String, Subsystem> subsystems = new LinkedHashMap<>();
    private final List<Function<Map<String, List<String>>, List<Link>>> links = new ArrayList<>();
    private @Nullable Reference reference;

    private Builder(String name) {
      this.name = name;
    }

    /** Adds a subsystem. A sequential method solves them in the order in which they are added. */
    public Builder add(Subsystem subsystem) {
      if (subsystems.putIfAbsent(subsystem.name(), subsystem) != null) {
        throw mistake(name, "two subsystems are named \"" + subsystem.name() + "\".");
      }
      return this;
    }

    /** Links the first holder of each name to every other holder. */
    public Builder share(String... names) {
      for (String shared : names) {
        links.add(holders -> star(shared, holders));
      }
      return this;
    }

    /** Links two variables or responses of different subsystems, each as {@code subsystem.name}. */
    public Builder link(String first, String second) {
      links.add(holders -> List.of(new Link(first, second)));
      return this;
    }

    /** States a known optimum, with any of its values keyed {@code subsystem.name}. */
    public Builder reference(double objective, Map<String, Double> values) {
      reference = new Reference(objective, values);
      return this;
    }

    /** Checks that every link has two ends, and returns the problem. */
    public Problem build() {
      if (subsystems.isEmpty()) {
        throw mistake(name, "it has no subsystems. Add at least one.");
      }
      var holders = new LinkedHashMap<String, List<String>>();
      var owners = new LinkedHashMap<String, Subsystem>();
      for (Subsystem subsystem : subsystems.values()) {
        for (String quantity : subsystem.quantities()) {
          String full = subsystem.name() + "." + quantity;
          holders.computeIfAbsent(quantity, key -> new ArrayList<>()).add(full);
          owners.put(full, subsystem);
        }
      }
      List<Link> all =
          links.stream().flatMap(declared -> declared.apply(holders).stream()).toList();
      var seen = new HashSet<Set<String>>();
      for (Link link : all) {
        requireKnown(name, "variable or response", link.first(), owners.keySet());
        requireKnown(name, "variable or response", link.second(), owners.keySet());
        if (owners.get(link.first()) == owners.get(link.second())) {
          throw mistake(
              name, "the link \"" + link + "\" stays in one subsystem. Use an == constraint.");
        }
        if (!seen.add(Set.of(link.first(), link.second()))) {
          throw mistake(name, "the link \"" + link + "\" is declared twice.");
        }
      }
      if (reference != null) {
        for (String key : reference.values().keySet()) {
          requireKnown(name, "variable or response", key, owners.keySet());
        }
      }
      return new Problem(name, subsystems.values(), all, reference);
    }

    private List<Link> star(String shared, Map<String, List<String>> holders) {
      requireKnown(name, "variable or response", shared, holders.keySet());
      List<String> ends = holders.getOrDefault(shared, List.of());
      if (ends.size() == 1) {
        throw mistake(
            name,
            "\""
                + shared
                + "\" cannot be shared: there is only "
                + ends.get(0)
                + ". Declare it in another subsystem too, or link two different names.");
      }
      return ends.stream().skip(1).map(end -> new Link(ends.get(0), end)).toList();
    }
  }
}
