package org.atc4j.internal.rounds;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.atc4j.internal.calls.Evaluator;
import org.atc4j.internal.calls.Outputs;
import org.atc4j.internal.sqp.Nlp;
import org.atc4j.internal.sqp.Output;
import org.atc4j.internal.sqp.Workers;
import org.atc4j.model.Link;
import org.atc4j.model.Subsystem;

/** A problem as a graph: its parts, their copies, the ties, and the groups that ties connect. */
public final class Network {

  public final List<Part> parts = new ArrayList<>();
  public final List<Copy> copies = new ArrayList<>();
  public final List<Tie> ties = new ArrayList<>();

  /** Each in the order in which a walk along the ties reached its copies. */
  final List<List<Copy>> groups = new ArrayList<>();

  /** For each copy but the first of its group, the tie along which that walk reached it. */
  private final Map<Copy, Tie> reachedBy = new HashMap<>();

  private record Place(Part part, int output) {}

  /** The {@code evaluators} and the {@code starts} are those of its subsystems, in order. */
  public Network(List<Link> links, List<Evaluator> evaluators, List<double[]> starts) {
    var places = new HashMap<String, Place>();
    for (Evaluator evaluator : evaluators) {
      Subsystem subsystem = evaluator.subsystem();
      var part = new Part(parts.size(), evaluator, starts.get(parts.size()));
      parts.add(part);
      int output = Outputs.quantity(subsystem, 0);
      for (String quantity : subsystem.quantities()) {
        places.put(subsystem.name() + "." + quantity, new Place(part, output++));
      }
    }
    var named = new HashMap<String, Copy>();
    for (Link link : links) {
      Copy first = named.computeIfAbsent(link.first(), name -> addCopy(name, places));
      Copy second = named.computeIfAbsent(link.second(), name -> addCopy(name, places));
      var tie = new Tie(ties.size(), link, first, second);
      ties.add(tie);
      first.ties.add(tie);
      second.ties.add(tie);
    }
    copies.stream().filter(copy -> copy.group < 0).forEachOrdered(this::addGroup);
  }

  private Copy addCopy(String name, Map<String, Place> places) {
    Place place = Objects.requireNonNull(places.get(name));
    var copy = new Copy(copies.size(), name, place.part(), place.output());
    copies.add(copy);
    place.part().copies.add(copy);
    return copy;
  }

  private void addGroup(Copy root) {
    var group = new ArrayList<>(List.of(root));
    root.group = groups.size();
    for (int next = 0; next < group.size(); next++) {
      for (Tie tie : group.get(next).ties) {
        Copy other = tie.opposite(group.get(next));
        if (other.group < 0) {
          other.group = root.group;
          reachedBy.put(other, tie);
          group.add(other);
        }
      }
    }
    groups.add(group);
  }

  /** The whole as the solver sees it, once every part has begun. */
  Nlp nlp(Workers workers) {
    List<List<Output>> ends =
        groups.stream()
            .map(
                group ->
                    group.stream().map(copy -> new Output(copy.part.index, copy.output)).toList())
            .toList();
    return new Nlp(parts.stream().map(Part::block).toList(), ends, workers, true);
  }

  /** The ties among which a price can circle, and so be shared out in many ways. */
  BitSet tiesOnCycles() {
    var walked = new HashSet<>(reachedBy.values());
    var random = new Random(1);
    double[] circling =
        ties.stream()
            .mapToDouble(tie -> walked.contains(tie) ? 0 : 1 + random.nextInt(Integer.MAX_VALUE))
            .toArray();
    double[] back = multipliers(slopes(tie -> circling[tie.index()]));
    var found = new BitSet();
    ties.forEach(
        tie -> found.set(tie.index(), Math.abs(circling[tie.index()] - back[tie.index()]) >= 1));
    return found;
  }

  /** For each group, the mean of its copies' entries. */
  public double[] means(double[] byCopy) {
    double[] means = new double[groups.size()];
    for (Copy copy : copies) {
      means[copy.group] += byCopy[copy.index] / groups.get(copy.group).size();
    }
    return means;
  }

  /** A figure for each copy. */
  public double[] eachCopy(ToDoubleFunction<Copy> figure) {
    double[] figures = new double[copies.size()];
    copies.forEach(copy -> figures[copy.index] = figure.applyAsDouble(copy));
    return figures;
  }

  /** The entries less their group's mean. */
  private double[] centered(double[] byCopy) {
    double[] means = means(byCopy);
    return eachCopy(copy -> byCopy[copy.index] - means[copy.group]);
  }

  /** The slope on each copy that these multipliers of the ties put there. */
  public double[] slopes(ToDoubleFunction<Tie> multiplier) {
    double[] slopes = new double[copies.size()];
    for (Tie tie : ties) {
      slopes[tie.first().index] += multiplier.applyAsDouble(tie);
      slopes[tie.second().index] -= multiplier.applyAsDouble(tie);
    }
    return slopes;
  }

  /** The reverse of {@link #slopes}. A tie that only closes a cycle gets none. */
  public double[] multipliers(double[] slopes) {
    double[] carried = centered(slopes);
    double[] multipliers = new double[ties.size()];
    for (List<Copy> group : groups) {
      for (int c = group.size() - 1; c > 0; c--) {
        Copy copy = group.get(c);
        Tie tie = Objects.requireNonNull(reachedBy.get(copy));
        multipliers[tie.index()] =
            copy == tie.first() ? carried[copy.index] : 0 - carried[copy.index];
        carried[tie.opposite(copy).index] += carried[copy.index];
      }
    }
    return multipliers;
  }
}
