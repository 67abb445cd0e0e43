package org.atc4j.study;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.atc4j.coordination.Coordinator;
import org.atc4j.coordination.Coordinators;
import org.atc4j.coordination.Result;
import org.atc4j.coordination.Run;
import org.atc4j.coordination.StopRule;
import org.atc4j.internal.formula.Columns;
import org.atc4j.internal.formula.Figures;
import org.atc4j.model.Problem;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/** Solves one problem with several methods, tolerances and parameter values. It is immutable. */
public final class Sweep {
  private static final AtomicBoolean WARM = new AtomicBoolean();

  private final Problem problem;
  private List<Coordinator<?>> methods = List.of(Coordinators.auto());

  /** NaN stands for the coordinator's own tolerance. */
  private double[] tolerances = {Double.NaN};

  private Map<String, double[]> grid = Map.of();
  private boolean warm;
  private List<String> recorded = List.of();
  private boolean byEq16;
  private int repeats = 1;

  /** In seconds. NaN stands for the clock. */
  private double costPerCall = Double.NaN;

  private record Case(
      Map<String, Double> point,
      double tolerance,
      Coordinator<?> method,
      Result result,
      double error,
      double latency) {
    Case timedAgain() {
      double again = seconds(solve(method, result.problem()));
      return new Case(point, tolerance, method, result, error, Math.min(latency, again));
    }
  }

  private Sweep(Problem problem) {
    this.problem = problem;
  }

  /** Begins a sweep, which by itself is one solve with {@code auto}. */
  public static Sweep of(Problem problem) {
    return new Sweep(problem);
  }

  /** Sets the coordinators. Their {@link Coordinator#name names} must differ. */
  public Sweep methods(Coordinator<?>... coordinators) {
    var names = new HashSet<String>();
    for (Coordinator<?> coordinator : coordinators) {
      require(
          names.add(coordinator.name()),
          "two methods are called \"" + coordinator.name() + "\". Tell them apart with named().");
    }
    require(coordinators.length > 0, "it needs at least one method.");
    return with(copy -> copy.methods = List.of(coordinators));
  }

  /** Solves once at each of these tolerances. */
  public Sweep tolerances(double... relative) {
    require(relative.length > 0, "it needs at least one tolerance.");
    Arrays.stream(relative).forEach(Coordinators.auto()::tolerance);
    return with(copy -> copy.tolerances = relative.clone()).with(copy -> copy.byEq16 = false);
  }

  /** Stops by the paper's Eq. 16 instead, once at each of these thresholds. */
  public Sweep inconsistencyChanges(double... thresholds) {
    require(thresholds.length > 0, "it needs at least one threshold.");
    Arrays.stream(thresholds).forEach(StopRule::inconsistencyChange);
    return with(copy -> copy.tolerances = thresholds.clone()).with(copy -> copy.byEq16 = true);
  }

  /**
   * Solves once for each value of a parameter, named as for {@link Problem#withParameter}. It
   * replaces any parameters that were given before.
   */
  public Sweep parameter(String name, double... each) {
    return with(copy -> copy.grid = Map.of()).grid(name, each);
  }

  /**
   * Adds a parameter to those before, and solves for every combination. The last varies fastest.
   */
  public Sweep grid(String name, double... each) {
    require(each.length > 0, "it needs at least one value of \"" + name + "\".");
    require(!grid.containsKey(name), "\"" + name + "\" is already varied.");
    Arrays.stream(each).forEach(value -> problem.withParameter(name, value));
    var wider = new LinkedHashMap<>(grid);
    wider.put(name, each.clone());
    return with(copy -> copy.grid = wider);
  }

  /**
   * Starts each solve from the same method's converged result at a neighbouring value, with its
   * prices. That saves calls along a Pareto front, and keeps to one family of minima.
   */
  public Sweep warmStarts() {
    return with(copy -> copy.warm = true);
  }

  /** Adds a column for each of these variables or responses, named as for {@link Result#value}. */
  public Sweep values(String... names) {
    // A run that is closed at once knows the names, and has called no model.
    Run unstarted = Coordinators.auto().start(problem);
    unstarted.close();
    Arrays.stream(names).forEach(unstarted.finish()::value);
    return with(copy -> copy.recorded = Arrays.stream(names).distinct().toList());
  }

  /** Runs the whole sweep this often, and reports each case's least latency. All else repeats. */
  public Sweep repeats(int times) {
    require(times >= 1, "repeats must be at least 1, not " + times + ".");
    return with(copy -> copy.repeats = times);
  }

  /**
   * Reports latency as if every call of a model took this long: the critical path times the cost.
   * Unlike the clock's, that latency is the same on every machine.
   */
  public Sweep costPerCall(Duration cost) {
    require(cost.compareTo(Duration.ZERO) > 0, "costPerCall must be above 0, not " + cost + ".");
    return with(copy -> copy.costPerCall = cost.getSeconds() + cost.getNano() / 1e9);
  }

  /**
   * A row for each solve, with latency in seconds. The error is from the problem's reference. If
   * that gives no values, it is from one more solve, with {@code allInOne}.
   */
  public Table run() {
    boolean timed = Double.isNaN(costPerCall);
    if (timed) {
      warmUp();
    }
    var cases = new ArrayList<Case>();
    var solved = new HashMap<List<Object>, Result>();
    for (List<Integer> place : places()) {
      var point = new LinkedHashMap<String, Double>();
      grid.forEach((name, values) -> point.put(name, values[place.get(point.size())]));
      Problem variant = problem;
      for (var parameter : point.entrySet()) {
        variant = variant.withParameter(parameter.getKey(), parameter.getValue());
      }
      boolean known =
          variant.reference().filter(reference -> !reference.values().isEmpty()).isPresent();
      Result yardstick =
          known
              ? null
              : solve(
                  from(
                      Coordinators.allInOne().tolerance(1e-8),
                      solved.get(List.of(neighbour(place)))),
                  variant);
      Optional.ofNullable(yardstick).ifPresent(result -> solved.put(List.of(place), result));
      for (Coordinator<?> method : methods) {
        for (double tolerance : tolerances) {
          Coordinator<?> tuned =
              from(
                  tuned(method, tolerance),
                  solved.get(List.of(neighbour(place), method, tolerance)));
          Result result = solve(tuned, variant);
          solved.put(List.of(place, method, tolerance), result);
          double error =
              yardstick == null ? result.error().orElse(Double.NaN) : distance(result, yardstick);
          double latency = timed ? seconds(result) : costPerCall * result.criticalPathEvaluations();
          cases.add(new Case(point, tolerance, tuned, result, error, latency));
        }
      }
    }
    // Whole passes, so that a spell of other load, or the compiler's progress, favours no case.
    for (int pass = 1; timed && pass < repeats; pass++) {
      cases.replaceAll(Case::timedAgain);
    }
    return table(cases);
  }

  /** For each point of the grid, the index of each parameter's value. */
  private List<List<Integer>> places() {
    List<List<Integer>> places = List.of(List.of());
    for (double[] values : grid.values()) {
      places =
          places.stream()
              .flatMap(
                  place ->
                      IntStream.range(0, values.length)
                          .mapToObj(i -> Stream.concat(place.stream(), Stream.of(i)).toList()))
              .toList();
    }
    return places;
  }

  /** One step back in the fastest parameter that can take one; or for the first point, none. */
  private static List<Integer> neighbour(List<Integer> place) {
    var before = new ArrayList<>(place);
    int axis = IntStream.range(0, place.size()).filter(i -> place.get(i) > 0).max().orElse(-1);
    if (axis < 0) {
      return List.of(-1);
    }
    before.set(axis, place.get(axis) - 1);
    return before;
  }

  private Coordinator<?> from(Coordinator<?> method, @Nullable Result neighbour) {
    return warm && neighbour != null && neighbour.converged()
        ? method.startFrom(neighbour)
        : method;
  }

  private Coordinator<?> tuned(Coordinator<?> method, double tolerance) {
    if (Double.isNaN(tolerance)) {
      return method;
    }
    return byEq16
        ? method.stop(StopRule.inconsistencyChange(tolerance))
        : method.tolerance(tolerance);
  }

  private static double seconds(Result result) {
    return result.latency().toNanos() / 1e9;
  }

  private Table table(List<Case> rows) {
    String cost =
        costPerCall < 1
            ? Figures.of(1e3 * costPerCall, 4) + " ms"
            : Figures.of(costPerCall, 4) + " s";
    Columns<Case> columns =
        Columns.of(Double.isNaN(costPerCall) ? "Sweep" : "Sweep, at " + cost + " a call", rows)
            .text("problem", row -> problem.name())
            .text("method", row -> row.result().method())
            .number("tolerance", Case::tolerance)
            .text("status", row -> row.result().status().name())
            .index("rounds", row -> row.result().rounds())
            .count("evaluations", row -> row.result().evaluations())
            .count("critical path", row -> row.result().criticalPathEvaluations())
            .number("latency", Case::latency)
            .number("error", Case::error)
            .number("objective", row -> row.result().objective());
    for (String parameter : grid.keySet()) {
      String heading =
          columns.table().containsColumn(parameter) ? "parameter " + parameter : parameter;
      columns.number(heading, row -> row.point().getOrDefault(parameter, Double.NaN));
    }
    for (String quantity : recorded) {
      String heading = columns.table().containsColumn(quantity) ? "value of " + quantity : quantity;
      columns.number(heading, row -> row.result().value(quantity));
    }
    return columns.table();
  }

  private static double distance(Result result, Result yardstick) {
    return result.problem().subsystems().stream()
        .flatMap(
            subsystem ->
                subsystem.variables().stream()
                    .map(variable -> subsystem.name() + "." + variable.name()))
        .mapToDouble(
            name ->
                yardstick.converged()
                    ? Math.abs(result.value(name) - yardstick.value(name))
                    : Double.NaN)
        .max()
        .orElse(Double.NaN);
  }

  private static Result solve(Coordinator<?> method, Problem problem) {
    Result result = method.solve(problem);
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The sweep was interrupted.");
    }
    return result;
  }

  /** On the paper's problems, so that it costs no call of the user's models. */
  private static void warmUp() {
    if (!WARM.getAndSet(true)) {
      for (Problem each : Paper.all()) {
        for (var method :
            List.of(
                Coordinators.auto(),
                Coordinators.allInOne(),
                Coordinators.alAd(),
                Coordinators.tdqa(),
                Coordinators.parallelAlAd())) {
          solve(method, each);
        }
      }
    }
  }

  private static void require(boolean holds, String fault) {
    if (!holds) {
      throw new IllegalArgumentException("Sweep: " + fault);
    }
  }

  private Sweep with(Consumer<Sweep> change) {
    var copy = new Sweep(problem);
    copy.methods = methods;
    copy.tolerances = tolerances;
    copy.grid = grid;
    copy.warm = warm;
    copy.recorded = recorded;
    copy.byEq16 = byEq16;
    copy.repeats = repeats;
    copy.costPerCall = costPerCall;
    change.accept(copy);
    return copy;
  }
}
