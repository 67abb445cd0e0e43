package org.atc4j.internal.rounds;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.atc4j.internal.calls.Outputs;
import org.atc4j.internal.calls.Role;
import org.atc4j.internal.calls.Tally;
import org.atc4j.internal.formula.Names;
import org.atc4j.model.Link;
import org.atc4j.model.Problem;
import org.atc4j.model.Subsystem;

/** Reads a {@link Design} by the user's names. It keeps nothing of the solvers alive. */
public final class Ledger {
  public final Problem problem;
  public final String method;
  public final List<Tally> tallies;
  private final Map<String, Place> places = new LinkedHashMap<>();
  private final Map<String, Integer> groups = new HashMap<>();
  private final Map<String, List<String>> holders = new LinkedHashMap<>();
  private final int sign;

  private record Place(int part, int output, boolean variable) {}

  /** The {@code problem} is as it was declared. */
  public Ledger(Problem problem, String method, Network network) {
    this.problem = problem;
    this.method = method;
    tallies = network.parts.stream().map(part -> part.evaluator.tally()).toList();
    for (Part part : network.parts) {
      int output = Outputs.quantity(part.subsystem, 0);
      for (String quantity : part.subsystem.quantities()) {
        String name = part.subsystem.name() + "." + quantity;
        boolean variable = part.evaluator.formulas().role(output) == Role.VARIABLE;
        places.put(name, new Place(part.index, output++, variable));
        holders.computeIfAbsent(quantity, key -> new ArrayList<>()).add(name);
      }
    }
    network.copies.forEach(copy -> groups.put(copy.name, copy.group));
    List<Subsystem> aiming =
        problem.subsystems().stream().filter(s -> s.objective().isPresent()).toList();
    sign = !aiming.isEmpty() && aiming.stream().allMatch(Subsystem::maximizes) ? -1 : 1;
  }

  /** A sentence on what is legal in the problem but was more likely forgotten; or nothing. */
  public String oversight() {
    if (problem.subsystems().stream().allMatch(each -> each.objective().isEmpty())) {
      return " No subsystem has an objective.";
    }
    Set<Integer> linked =
        groups.keySet().stream().map(name -> place(name).part()).collect(Collectors.toSet());
    for (int p = 0; p < tallies.size() && tallies.size() > 1; p++) {
      if (!linked.contains(p)) {
        return " Subsystem \"" + problem.subsystems().get(p).name() + "\" has no links.";
      }
    }
    for (List<String> all : holders.values()) {
      Optional<String> response = all.stream().filter(name -> !place(name).variable()).findFirst();
      Optional<String> loose =
          all.stream()
              .filter(name -> place(name).variable() && !groups.containsKey(name))
              .findFirst();
      if (response.isPresent() && loose.isPresent()) {
        return " The variable "
            + loose.get()
            + " is not linked to the response "
            + response.get()
            + ".";
      }
    }
    return "";
  }

  /** The objective, with the sign that the user expects. */
  public double objective(Design design) {
    double sum = 0;
    for (Design.Local local : design.locals()) {
      sum += sign * local.outputs()[Outputs.OBJECTIVE];
    }
    return sum;
  }

  /** A variable or response. Throws for a name that is unknown or ambiguous. */
  public double value(Design design, String name) {
    Place place = place(name);
    return design.locals().get(place.part()).outputs()[place.output()];
  }

  private Place place(String name) {
    return Objects.requireNonNullElseGet(places.get(name), () -> plain(name));
  }

  private Place plain(String name) {
    List<String> all = holders.get(name);
    if (all == null) {
      var valid = Stream.concat(places.keySet().stream(), holders.keySet().stream()).toList();
      throw new IllegalArgumentException(
          "There is no variable or response \"" + name + "\". " + Names.suggest(name, valid));
    }
    Integer group = groups.get(all.get(0));
    if (all.size() > 1
        && (group == null || !all.stream().allMatch(other -> group.equals(groups.get(other))))) {
      throw new IllegalArgumentException(
          "\""
              + name
              + "\" is ambiguous, since not all its holders are linked. Write "
              + String.join(" or ", all.subList(0, Math.min(8, all.size())))
              + ".");
    }
    return Objects.requireNonNull(places.get(all.get(0)));
  }

  /** Every variable and response. */
  public Map<String, Double> values(Design design) {
    var values = new LinkedHashMap<String, Double>();
    places.keySet().forEach(name -> values.put(name, value(design, name)));
    return values;
  }

  /** Both copies of each link, in turn. */
  public double[] ends(Design design) {
    double[] ends = new double[2 * problem.links().size()];
    int next = 0;
    for (Link link : problem.links()) {
      ends[next++] = value(design, link.first());
      ends[next++] = value(design, link.second());
    }
    return ends;
  }

  /** Eq. 15, over every copy of each value that the reference gives; NaN if it gives none. */
  public double error(Design design) {
    Map<String, Double> known =
        problem.reference().map(reference -> reference.values()).orElse(Map.of());
    var byGroup = new HashMap<Integer, Double>();
    double error = known.isEmpty() ? Double.NaN : 0;
    for (var entry : known.entrySet()) {
      error = Math.max(error, Math.abs(value(design, entry.getKey()) - entry.getValue()));
      byGroup.put(groups.getOrDefault(entry.getKey(), -1), entry.getValue());
    }
    for (var copy : known.isEmpty() ? Map.<String, Integer>of().entrySet() : groups.entrySet()) {
      Double wanted = known.containsKey(copy.getKey()) ? null : byGroup.get(copy.getValue());
      error =
          wanted == null ? error : Math.max(error, Math.abs(value(design, copy.getKey()) - wanted));
    }
    return error;
  }
}
