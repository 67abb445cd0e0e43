package org.atc4j.internal.calls;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.LongSupplier;
import org.atc4j.internal.linear.Vectors;
import org.atc4j.model.Subsystem;
import org.atc4j.model.Variable;
import org.jspecify.annotations.Nullable;

/**
 * Calls one subsystem's model for one solve. It counts the calls, remembers the latest answers, and
 * turns every kind of failure into an empty answer.
 */
public final class Evaluator {
  /** More failures in a row than any stepping back can explain, beside two for each variable. */
  private static final int HOPELESS = 60;

  /** The answers that are remembered: a few sets of differences, and some trial points. */
  private static final int KEPT_A_VARIABLE = 6;

  private static final int KEPT_TRIALS = 30;

  /** A wide subsystem remembers fewer, or they would fill the memory. */
  private static final int KEPT_NUMBERS = 2_000_000;

  private final Subsystem subsystem;
  private final List<Variable> variables;
  private final Set<String> linked;
  private final Formulas formulas;
  private final Batches batches;
  private final Map<Point, Optional<double[]>> recent;
  private @Nullable Failure lastFailure;
  private int failuresInARow;
  private LongSupplier allowance = () -> Long.MAX_VALUE;

  /** The {@code linked} quantities are named without their subsystem. */
  public Evaluator(Subsystem subsystem, Set<String> linked, Batches batches) {
    this.subsystem = subsystem;
    this.batches = batches;
    this.linked = linked;
    variables = subsystem.variables();
    formulas = new Formulas(subsystem, linked);
    int capacity =
        KEPT_TRIALS + Math.min(KEPT_A_VARIABLE * variables.size(), KEPT_NUMBERS / formulas.count());
    recent =
        new LinkedHashMap<>(16, 0.75f, true) {
          @Override
          protected boolean removeEldestEntry(Map.Entry<Point, Optional<double[]>> eldest) {
            return size() > capacity;
          }
        };
  }

  /** The same model, with the same counts, under other formulas. */
  public Evaluator with(Subsystem rewritten) {
    return new Evaluator(rewritten, linked, batches);
  }

  /** The subsystem as it was declared, whatever this solve starts from. */
  public Subsystem subsystem() {
    return subsystem;
  }

  /** Its variables. */
  public List<Variable> variables() {
    return variables;
  }

  /** Its formulas. */
  public Formulas formulas() {
    return formulas;
  }

  /** The outputs at one point: all finite, or empty if there are none. */
  public Optional<double[]> evaluate(double[] point) {
    return evaluate(List.of(point)).get(0);
  }

  /** The same at each of some independent points, which may be called at once. */
  public List<Optional<double[]>> evaluate(List<double[]> points) {
    Halt.ifInterrupted();
    List<Point> keys = points.stream().map(Point::new).toList();
    var found = new HashMap<Point, Optional<double[]>>();
    var missing = new ArrayList<double[]>();
    for (Point key : keys) {
      Optional<double[]> answer = recent.get(key);
      boolean first =
          found.putIfAbsent(key, Objects.requireNonNullElse(answer, Optional.empty())) == null;
      if (first && answer == null && Double.isFinite(Vectors.norm(key.values()))) {
        missing.add(key.values().clone());
      }
    }
    if (!missing.isEmpty() && missing.size() > allowance.getAsLong()) {
      missing.subList((int) Math.max(0, allowance.getAsLong()), missing.size()).clear();
      call(missing, found);
      throw new Halt(Halt.Reason.OUT_OF_EVALUATIONS, "No evaluations are left.");
    }
    call(missing, found);
    return keys.stream().map(key -> found.getOrDefault(key, Optional.empty())).toList();
  }

  private void call(List<double[]> points, Map<Point, Optional<double[]>> found) {
    List<Batches.Attempt> attempts = batches.call(points);
    for (int p = 0; p < points.size(); p++) {
      Optional<double[]> answer = digest(points.get(p), attempts.get(p));
      found.put(new Point(points.get(p)), answer);
      recent.put(new Point(points.get(p)), answer);
    }
  }

  private Optional<double[]> digest(double[] point, Batches.Attempt attempt) {
    Throwable thrown = attempt.thrown();
    if (thrown == null) {
      try {
        double[] outputs = formulas.outputs(point, attempt.answer());
        failuresInARow = 0;
        return Optional.of(outputs);
      } catch (ArithmeticException e) {
        thrown = e;
      }
    }
    var inputs = new StringJoiner(", ");
    for (int i = 0; i < point.length; i++) {
      inputs.add(variables.get(i).name() + " = " + point[i]);
    }
    lastFailure = new Failure("At " + inputs + ": " + Failure.explain(thrown), thrown);
    tally().failed(lastFailure);
    if (++failuresInARow >= HOPELESS + 2 * variables.size()) {
      throw failure(failuresInARow + " times in a row");
    }
    return Optional.empty();
  }

  /** What to throw when there is no way round the latest failure, which came {@code where}. */
  public Halt failure(String where) {
    return new Halt(
        Halt.Reason.MODEL_FAILED,
        "The model of subsystem \""
            + subsystem.name()
            + "\" failed "
            + where
            + ". "
            + (lastFailure == null ? "" : lastFailure.description()));
  }

  /** Whether the latest call gave no answer. */
  public boolean isFailing() {
    return failuresInARow > 0;
  }

  /** Tells how many more calls are allowed. A batch that needs more throws {@link Halt}. */
  public void allow(LongSupplier more) {
    allowance = more;
  }

  /** The counts so far. */
  public Tally tally() {
    return batches.tally();
  }
}
