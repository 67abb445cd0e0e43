package org.atc4j.coordination;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.atc4j.internal.calls.Evaluator;
import org.atc4j.internal.calls.Outputs;
import org.atc4j.internal.calls.Threads;
import org.atc4j.internal.rounds.Evaluation;
import org.atc4j.model.Link;
import org.atc4j.model.Problem;
import org.atc4j.model.Subsystem;
import org.jspecify.annotations.Nullable;

/** A problem as a graph: its parts, their copies, the ties, and the groups that ties connect. */
final class Network {
  /** The fewest parts whose arithmetic is worth handing to a thread. */
  private static final int PARTS_A_THREAD = 250;

  final List<Part> parts = new ArrayList<>();
  final List<Copy> copies = new ArrayList<>();
  final List<Tie> ties = new ArrayList<>();

  /** Each in the order in which a walk along the ties reached its copies. */
  final List<List<Copy>> groups = new ArrayList<>();

  /** For each copy but the first of its group, the tie along which that walk reached it. */
  private final Map<Copy, Tie> reachedBy = new HashMap<>();

  private final Threads threads;
  private final int width;
  private @Nullable GroupMatrix matrix;

  private record Place(Part part, int output) {}

  Network(Problem problem, Evaluation evaluation, int mostThreads) {
    List<Evaluator> evaluators = evaluation.evaluators();
    threads = evaluation.threads();
    width =
        Math.min(
            Math.min(mostThreads, Runtime.getRuntime().availableProcessors()),
            evaluators.size() / PARTS_A_THREAD);
    var places = new HashMap<String, Place>();
    for (Subsystem subsystem : problem.subsystems()) {
      var part = new Part(parts.size(), subsystem, evaluators.get(parts.size()));
      parts.add(part);
      int output = Outputs.quantity(subsystem, 0);
      for (String quantity : subsystem.quantities()) {
        places.put(subsystem.name() + "." + quantity, new Place(part, output++));
      }
    }
    var named = new HashMap<String, Copy>();
    for (Link link : problem.links()) {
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

  /** Does work that calls no model for each part. Many parts share out the cores. */
  void forEach(Consumer<Part> work) {
    if (width <= 1) {
      parts.forEach(work);
    } else {
      int n = parts.size();
      threads.forEach(
          width, width, t -> parts.subList(t * n / width, (t + 1) * n / width).forEach(work));
    }
  }

  /** The same for a function, which must have an answer for every part. */
  <T> Optional<List<T>> map(Function<Part, Optional<T>> function) {
    var answers = new ArrayList<Optional<T>>(Collections.nCopies(parts.size(), Optional.empty()));
    forEach(part -> answers.set(part.index, function.apply(part)));
    return answers.stream().allMatch(Optional::isPresent)
        ? Optional.of(answers.stream().map(Optional::orElseThrow).toList())
        : Optional.empty();
  }

  /** The one matrix that this solve fills again and again. */
  GroupMatrix matrix() {
    matrix = matrix == null ? new GroupMatrix(this) : matrix;
    return matrix;
  }

  /** For each group, the mean of its copies' entries. */
  double[] means(double[] byCopy) {
    double[] means = new double[groups.size()];
    for (Copy copy : copies) {
      means[copy.group] += byCopy[copy.index] / groups.get(copy.group).size();
    }
    return means;
  }

  /** For each group, the largest of a figure that is not negative. */
  double[] largest(ToDoubleFunction<Copy> figure) {
    double[] largest = new double[groups.size()];
    for (Copy copy : copies) {
      largest[copy.group] = Math.max(largest[copy.group], figure.applyAsDouble(copy));
    }
    return largest;
  }

  double[] eachCopy(ToDoubleFunction<Copy> figure) {
    double[] figures = new double[copies.size()];
    copies.forEach(copy -> figures[copy.index] = figure.applyAsDouble(copy));
    return figures;
  }

  /** The entries less their group's mean. */
  double[] centered(double[] byCopy) {
    double[] means = means(byCopy);
    return eachCopy(copy -> byCopy[copy.index] - means[copy.group]);
  }

  /** The slope on each copy that these multipliers of the ties put there. */
  double[] slopes(ToDoubleFunction<Tie> multiplier) {
    double[] slopes = new double[copies.size()];
    for (Tie tie : ties) {
      slopes[tie.first().index] += multiplier.applyAsDouble(tie);
      slopes[tie.second().index] -= multiplier.applyAsDouble(tie);
    }
    return slopes;
  }

  /** The reverse of {@link #slopes}. A tie that only closes a cycle gets none. */
  double[] multipliers(double[] slopes) {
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
