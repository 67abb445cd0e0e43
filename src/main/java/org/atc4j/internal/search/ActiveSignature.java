package org.atc4j.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.atc4j.coordination.Status;
import org.atc4j.internal.calls.Evaluator;
import org.atc4j.internal.calls.Outputs;
import org.atc4j.internal.rounds.Design;
import org.atc4j.internal.verdict.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * Solves kinks in formulas exactly, after the active signature method of Griewank and Walther. The
 * first solve takes the formulas as they are. If it ends at or near a kink, each later one keeps to
 * one branch of every kink, and the multipliers of the borders tell which to cross.
 */
public final class ActiveSignature {
  /** The endings that a kink can be the cause of. */
  private static final Set<Status> OPEN =
      Set.of(
          Status.CONVERGED, Status.STALLED, Status.SUBSYSTEM_INFEASIBLE, Status.LINKS_INFEASIBLE);

  /**
   * So many rounds near a border, with no new signature, end the first solve if its links agree.
   */
  private static final int LINGERING = 3;

  private static final double GAP = 1e-3;

  /** The most signatures that are tried with no fall in the cost. */
  private static final int MOST_IN_VAIN = 256;

  /** A fall by less than this share of the subsystems' costs is none. */
  private static final double FALL = 1e-9;

  private final List<Evaluator> models;

  /** The subsystems that have kinks, by their indices. */
  private final Map<Integer, PiecewiseModel> kinked = new LinkedHashMap<>();

  /** Since the cost last fell: the signatures tried, and the branches that met at each tie. */
  private final Set<Map<Site, Integer>> tried = new HashSet<>();

  private final Map<Site, Set<Integer>> doubts = new LinkedHashMap<>();
  private Map<Site, Integer> signature = Map.of();
  private double least = Double.POSITIVE_INFINITY;
  private @Nullable Verdict asWritten;
  private int lingering;
  private boolean fixed;

  private record Site(int part, int kink) {}

  /** For one run over these models. */
  public ActiveSignature(List<Evaluator> models) {
    this.models = models;
    IntStream.range(0, models.size())
        .filter(p -> PiecewiseModel.mayHaveKinks(models.get(p).subsystem()))
        .forEach(p -> kinked.put(p, new PiecewiseModel(models.get(p))));
    kinked.values().removeIf(model -> model.count() == 0);
  }

  /** What follows a round: another of the same solve, a solve of {@link #models}, or the end. */
  public record Next(Optional<Verdict> verdict, boolean anew) {
    static final Next ANEW = new Next(Optional.empty(), true);
  }

  /** Decides after a round, which may have ended its solve with a verdict. */
  public Next after(Design design, Optional<Verdict> verdict) {
    if (kinked.isEmpty() || verdict.filter(end -> !OPEN.contains(end.status())).isPresent()) {
      return new Next(verdict, false);
    }
    if (fixed) {
      return verdict.map(end -> cross(design, end)).orElse(new Next(verdict, false));
    }

    signature = new LinkedHashMap<>();
    kinked.forEach(
        (p, model) -> {
          List<Integer> branches = model.signatureAt(design.locals().get(p));
          IntStream.range(0, branches.size())
              .forEach(k -> signature.put(new Site(p, k), branches.get(k)));
        });
    boolean near =
        kinked.entrySet().stream()
            .anyMatch(
                each ->
                    each.getValue()
                        .isNearABorder(
                            branches(each.getKey()), design.locals().get(each.getKey())));
    lingering += !tried.add(signature) && near && design.gap() <= GAP ? 1 : 0;
    fixed =
        verdict.map(end -> near || end.status() != Status.CONVERGED).orElse(lingering >= LINGERING);
    if (fixed) {
      tried.clear();
    }
    asWritten = verdict.filter(end -> end.status() != Status.CONVERGED).orElse(null);
    return fixed ? Next.ANEW : new Next(verdict, false);
  }

  private Next cross(Design design, Verdict verdict) {
    boolean proved = verdict.status() == Status.CONVERGED;
    double[] costs =
        design.locals().stream().mapToDouble(local -> local.outputs()[Outputs.OBJECTIVE]).toArray();
    if (proved
        && Arrays.stream(costs).sum() < least - FALL * Arrays.stream(costs).map(Math::abs).sum()) {
      least = Arrays.stream(costs).sum();
      tried.clear();
      doubts.clear();
    }
    tried.add(signature);
    var crossed = new LinkedHashMap<>(signature);
    boolean urgent = false;
    for (var each : kinked.entrySet()) {
      int p = each.getKey();
      for (PiecewiseModel.Tie tie :
          each.getValue().ties(branches(p), design.locals().get(p), proved)) {
        var site = new Site(p, tie.kink());
        Set<Integer> meeting = doubts.computeIfAbsent(site, key -> new LinkedHashSet<>());
        meeting.add(signature.get(site));
        meeting.addAll(tie.neighbours());
        urgent |= tie.gain() > 0;
        if (tie.gain() >= 0) {
          crossed.put(site, tie.neighbours().get(0));
        }
      }
    }
    // Where the multipliers only fail to rule a gain out, crossing all those borders settles it.
    Optional<Map<Site, Integer>> next =
        !tried.contains(crossed) ? Optional.of(crossed) : urgent ? untried() : Optional.empty();
    if (next.isPresent() && tried.size() < MOST_IN_VAIN) {
      signature = next.get();
      return Next.ANEW;
    }
    return new Next(Optional.of(proved && next.isEmpty() ? verdict : failure(verdict)), false);
  }

  private Verdict failure(Verdict last) {
    if (last.status() == Status.CONVERGED) {
      return new Verdict(
          Status.STALLED,
          doubts.size()
              + " kinks meet at this design, and not all ways across them could be tried. Try"
              + " another start.");
    }
    boolean feasible = least < Double.POSITIVE_INFINITY;
    return !feasible && asWritten != null
        ? asWritten
        : new Verdict(
            feasible ? Status.STALLED : last.status(),
            last.reason()
                + " That is on one branch of each abs, min, max or straight table; no other that"
                + " was tried did better.");
  }

  /**
   * Where borders coincide, multipliers are not unique, and only trying each way across is sure.
   */
  private Optional<Map<Site, Integer>> untried() {
    for (int count = 0; ; count++) {
      var candidate = new LinkedHashMap<>(signature);
      int rest = count;
      for (var doubt : doubts.entrySet()) {
        candidate.put(
            doubt.getKey(), List.copyOf(doubt.getValue()).get(rest % doubt.getValue().size()));
        rest /= doubt.getValue().size();
      }
      if (rest > 0 || !tried.contains(candidate)) {
        return rest > 0 ? Optional.empty() : Optional.of(candidate);
      }
    }
  }

  private List<Integer> branches(int part) {
    int count = Objects.requireNonNull(kinked.get(part)).count();
    return IntStream.range(0, count)
        .mapToObj(k -> signature.getOrDefault(new Site(part, k), 0))
        .toList();
  }

  /** The models of the next solve. */
  public List<Evaluator> models() {
    var smooth = new ArrayList<>(models);
    kinked.forEach((p, model) -> smooth.set(p, models.get(p).with(model.smooth(branches(p)))));
    return smooth;
  }
}
