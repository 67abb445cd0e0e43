package org.atc4j.internal.calls;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.LongSupplier;
import org.atc4j.model.Subsystem;
import org.atc4j.model.Variable;
import org.jspecify.annotations.Nullable;

/**
 * Calls one subsystem's model for one solve. It counts the calls, remembers the latest answers, and
 * turns every kind of failure into an empty answer.
 */
public final class Evaluator implements Model {
  /** More failures in a row than any stepping back can explain. */
  private static final int HOPELESS = 60;

  private final Subsystem subsystem;
  private final List<Variable> variables;
  private final List<Role> roles;
  private final boolean[] heeded;
  private final Formulas formulas;
  private final Precision precision;
  private final Batches batches;
  private final Tally tally;
  private final Map<Point, Optional<Answer>> recent;

  private @Nullable Failure lastFailure;
  private int failuresInARow;
  private LongSupplier allowance = () -> Long.MAX_VALUE;

  /** What the analysis gave, and the outputs that follow from it. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Answer(double[] raw, double[] outputs) {}

  /** The {@code started} variables have the starts of this solve. */
  public Evaluator(
      Subsystem subsystem,
      List<Variable> started,
      Set<String> linked,
      Batches batches,
      Tally tally) {
    this.subsystem = subsystem;
    this.batches = batches;
    this.tally = tally;
    variables = started;
    roles = Outputs.roles(subsystem);
    formulas = new Formulas(subsystem);
    heeded = Outputs.heeded(subsystem, linked);
    int first = Outputs.quantity(subsystem, variables.size());
    precision =
        new Precision(
            subsystem.handling().precision(),
            Arrays.copyOfRange(heeded, first, first + subsystem.outputs().size()));
    int capacity = 6 * variables.size() + 30;
    recent =
        new LinkedHashMap<>(16, 0.75f, true) {
          @Override
          protected boolean removeEldestEntry(Map.Entry<Point, Optional<Answer>> eldest) {
            return size() > capacity;
          }
        };
  }

  @Override
  public List<Variable> variables() {
    return variables;
  }

  @Override
  public double declaredStart(int variable) {
    return subsystem.variables().get(variable).start();
  }

  @Override
  public List<Role> roles() {
    return roles;
  }

  @Override
  public int part(int variable) {
    return 0;
  }

  @Override
  public boolean isHeeded(int output) {
    return heeded[output];
  }

  /** The relative error of the analysis, as stated or as its digits show. */
  double precision() {
    return precision.worst();
  }

  @Override
  public double precision(int variable) {
    return precision();
  }

  @Override
  public boolean suppliesSlopes(int variable) {
    return subsystem.handling().suppliesDerivatives();
  }

  @Override
  public boolean isUnproven(int variable) {
    // Many digits may be few, times the factor of some unit.
    return !subsystem.outputs().isEmpty()
        && subsystem.handling().precision() == 0
        && precision() < 1e-9;
  }

  @Override
  public double[] errors(double[] outputs) {
    return formulas.errors(outputs, precision.ofEachOutput());
  }

  @Override
  public boolean provesCoarser() {
    double[] start = variables.stream().mapToDouble(Variable::start).toArray();
    var others = new ArrayList<double[]>();
    recent.forEach(
        (point, answer) ->
            answer.filter(a -> !isOnBound(point, start)).ifPresent(a -> others.add(a.raw())));
    return recent
        .getOrDefault(new Point(start), Optional.empty())
        .filter(base -> precision.inferFrom(base.raw(), others))
        .isPresent();
  }

  /** A bound is often a round number, and so is what a model makes of it. */
  private boolean isOnBound(Point point, double[] start) {
    for (int i = 0; i < start.length; i++) {
      double value = point.values()[i];
      if (value != start[i]
          && (value == variables.get(i).lower() || value == variables.get(i).upper())) {
        return true;
      }
    }
    return false;
  }

  @Override
  public List<Optional<double[]>> evaluate(List<double[]> points, double[] base, Purpose purpose) {
    Halt.ifInterrupted();
    if (suppliesSlopes(0) && purpose != Purpose.VALUES) {
      Optional<Answer> origin = answers(List.of(base)).get(0);
      if (origin.isPresent()) {
        return withSuppliedSlopes(
            points, new SuppliedSlopes(subsystem, base, origin.get().raw()), purpose);
      }
    }
    return answers(points).stream().map(answer -> answer.map(Answer::outputs)).toList();
  }

  private List<Optional<double[]>> withSuppliedSlopes(
      List<double[]> points, SuppliedSlopes slopes, Purpose purpose) {
    var outputs = new ArrayList<Optional<double[]>>();
    List<Optional<Answer>> answers = purpose == Purpose.SLOPES ? List.of() : answers(points);
    for (int p = 0; p < points.size(); p++) {
      double[] point = points.get(p);
      if (purpose == Purpose.SLOPES) {
        double[] values = formulas.outputs(point, slopes.extrapolate(point));
        outputs.add(
            Optional.of(values).filter(all -> Arrays.stream(all).allMatch(Double::isFinite)));
      } else {
        precision.inferFrom(
            slopes.answer(), answers.stream().flatMap(Optional::stream).map(Answer::raw).toList());
        answers.get(p).ifPresent(answer -> slopes.check(point, answer.raw(), precision()));
        outputs.add(answers.get(p).map(Answer::outputs));
      }
    }
    return outputs;
  }

  private List<Optional<Answer>> answers(List<double[]> points) {
    var found = new LinkedHashMap<Point, Optional<Answer>>();
    var missing = new ArrayList<double[]>();
    for (double[] point : points) {
      Point key = new Point(point);
      Optional<Answer> answer = recent.get(key);
      boolean first =
          found.putIfAbsent(key, Objects.requireNonNullElse(answer, Optional.empty())) == null;
      if (first && answer == null && isFinite(point)) {
        missing.add(point);
      }
    }
    if (!missing.isEmpty() && missing.size() > allowance.getAsLong()) {
      throw new Halt(Halt.Reason.OUT_OF_EVALUATIONS, "No evaluations are left.");
    }
    List<Batches.Attempt> attempts = batches.call(missing);
    for (int m = 0; m < missing.size(); m++) {
      Optional<Answer> answer = digest(missing.get(m), attempts.get(m));
      found.put(new Point(missing.get(m)), answer);
      recent.put(new Point(missing.get(m)), answer);
    }
    return points.stream()
        .map(point -> found.getOrDefault(new Point(point), Optional.empty()))
        .toList();
  }

  private static boolean isFinite(double[] point) {
    for (double value : point) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  private Optional<Answer> digest(double[] point, Batches.Attempt attempt) {
    Throwable thrown = attempt.thrown();
    if (thrown == null) {
      try {
        double[] outputs = formulas.requireFinite(formulas.outputs(point, attempt.answer()));
        failuresInARow = 0;
        return Optional.of(new Answer(attempt.answer(), outputs));
      } catch (ArithmeticException e) {
        thrown = e;
      }
    }
    var inputs = new StringJoiner(", ");
    for (int i = 0; i < point.length; i++) {
      inputs.add(variables.get(i).name() + " = " + point[i]);
    }
    lastFailure = new Failure("At " + inputs + ": " + Failure.explain(thrown), thrown);
    tally.failed(lastFailure);
    if (++failuresInARow >= HOPELESS + 2 * variables.size()) {
      throw failure(failuresInARow + " times in a row");
    }
    return Optional.empty();
  }

  @Override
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

  /** Tells how many more calls are allowed. A batch that would need more throws {@link Halt}. */
  public void allow(LongSupplier more) {
    allowance = more;
  }

  /** The counts so far. */
  public Tally tally() {
    return tally;
  }
}
