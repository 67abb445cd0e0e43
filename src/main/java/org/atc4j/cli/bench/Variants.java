package org.atc4j.cli.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import org.atc4j.coordination.Result;
import org.atc4j.internal.calls.Outputs;
import org.atc4j.internal.formula.Constraint;
import org.atc4j.internal.formula.Parser;
import org.atc4j.internal.formula.Term;
import org.atc4j.model.Analysis;
import org.atc4j.model.Problem;
import org.atc4j.model.Subsystem;
import org.atc4j.model.Variable;

/** Harder versions of problems that are given by formulas, for the benchmark and the tests. */
public final class Variants {
  private Variants() {}

  /** Whether a result is at its problem's reference; or, if there is none, not converged. */
  public static boolean isRight(Result result) {
    return result
        .problem()
        .reference()
        .map(
            reference ->
                result.converged()
                    && isNear(result.objective(), reference.objective(), 1e-4)
                    && reference.values().entrySet().stream()
                        .allMatch(
                            value -> isNear(result.value(value.getKey()), value.getValue(), 1e-3)))
        .orElse(!result.converged());
  }

  private static boolean isNear(double value, double wanted, double share) {
    return Math.abs(value - wanted) <= share * Math.max(1, Math.abs(wanted));
  }

  /** The problem with each subsystem changed. */
  public static Problem map(Problem problem, UnaryOperator<Subsystem> change) {
    Problem.Builder builder = Problem.named(problem.name());
    problem.subsystems().stream().map(change).forEach(builder::add);
    problem.links().forEach(link -> builder.link(link.first(), link.second()));
    problem
        .reference()
        .ifPresent(reference -> builder.reference(reference.objective(), reference.values()));
    return builder.build();
  }

  /** Every formula hidden in an analysis that waits for some milliseconds. */
  public static Problem blackBoxes(Problem problem, ToIntFunction<Subsystem> millis) {
    return map(
        problem,
        subsystem ->
            blackBox(subsystem, millis.applyAsInt(subsystem), analysis -> analysis).build());
  }

  /** The same for one subsystem, whose analysis can be wrapped. */
  public static Subsystem.Builder blackBox(
      Subsystem subsystem, int millis, UnaryOperator<Analysis> wrapper) {
    Subsystem.Builder builder = Subsystem.named(subsystem.name());
    subsystem
        .variables()
        .forEach(each -> builder.variable(each.name(), each.lower(), each.upper(), each.start()));
    subsystem.parameters().forEach(builder::parameter);
    var formulas = new LinkedHashMap<>(subsystem.responses());
    formulas.put("objective", subsystem.objective().orElse("0"));
    for (String text : subsystem.constraints()) {
      String name = "constraint" + formulas.size();
      formulas.put(name, text);
      builder.subjectTo(
          name
              + (Parser.constraint(text).relation() == Constraint.Relation.EQUAL
                  ? " == 0"
                  : " <= 0"));
    }
    builder.analysis(List.copyOf(formulas.keySet()), wrapper.apply(new Box(formulas, millis)));
    return subsystem.maximizes() ? builder.maximize("objective") : builder.minimize("objective");
  }

  private record Box(Map<String, String> formulas, int millis) implements Analysis {
    private static final Map<List<Object>, List<Term>> COMPILED = new ConcurrentHashMap<>();

    @Override
    public void run(Inputs in, Outputs out) throws InterruptedException {
      if (millis > 0) {
        Thread.sleep(millis);
      }
      Map<String, Double> inputs = in.asMap();
      var names = new ArrayList<>(inputs.keySet());
      names.addAll(formulas.keySet());
      double[] values = new double[names.size()];
      int next = 0;
      for (double value : inputs.values()) {
        values[next++] = value;
      }
      for (var formula :
          COMPILED.computeIfAbsent(List.of(names, formulas), key -> compile(names))) {
        values[next] = formula.value(values);
        out.set(names.get(next), values[next++]);
      }
    }

    private List<Term> compile(List<String> names) {
      return formulas.values().stream()
          .map(
              text ->
                  Term.of(
                      text.contains("=")
                          ? Parser.constraint(text).residual()
                          : Parser.formula(text),
                      name -> new Term.Slot(names.indexOf(name))))
          .toList();
    }
  }

  /** Each variable times 1e-3 to 1e5, and the objective times 1e-6 to 1e6. */
  public static Problem inOtherUnits(Problem problem, Random random) {
    double worth = Math.pow(10, -6 + 12 * random.nextDouble());
    var units = new HashMap<String, Double>();
    Problem.Builder builder = Problem.named(problem.name());
    for (Subsystem subsystem : problem.subsystems()) {
      Subsystem.Builder other = Subsystem.named(subsystem.name());
      for (Variable each : subsystem.variables()) {
        double unit =
            units.computeIfAbsent(each.name(), name -> Math.pow(10, -3 + 8 * random.nextDouble()));
        other.variable(
            each.name() + "_", unit * each.lower(), unit * each.upper(), unit * each.start());
        other.response(each.name(), each.name() + "_/" + unit);
      }
      subsystem.objective().ifPresent(text -> other.minimize(worth + "*(" + text + ")"));
      builder.add(other.subjectTo(subsystem.constraints().toArray(String[]::new)).build());
    }
    problem.links().forEach(link -> builder.link(link.first() + "_", link.second() + "_"));
    problem
        .reference()
        .ifPresent(
            reference -> builder.reference(worth * reference.objective(), reference.values()));
    return builder.build();
  }

  /** Each copy starts anywhere within its bounds, cut to −5 to 5. */
  public static Problem fromRandomStart(Problem problem, Random random) {
    var starts = new HashMap<String, Double>();
    for (Subsystem subsystem : problem.subsystems()) {
      for (Variable each : subsystem.variables()) {
        starts.put(
            subsystem.name() + "." + each.name(),
            random.nextDouble(Math.max(-5, each.lower()), Math.min(5, each.upper())));
      }
    }
    return problem.startingAt(starts);
  }

  /** One subsystem torn into one for its objective and one for each constraint. */
  public static Problem torn(Problem problem) {
    Subsystem whole = problem.subsystems().get(0);
    Problem.Builder builder = Problem.named(problem.name());
    Subsystem.Builder first = Subsystem.named(whole.name()).minimize(whole.objective().orElse("0"));
    whole
        .variables()
        .forEach(each -> first.variable(each.name(), each.lower(), each.upper(), each.start()));
    builder.add(first.build());
    for (int c = 0; c < whole.constraints().size(); c++) {
      String text = whole.constraints().get(c);
      Subsystem.Builder piece = Subsystem.named("constraint" + c).subjectTo(text);
      for (Variable each : whole.variables()) {
        if (Parser.constraint(text)
            .residual()
            .names()
            .anyMatch(used -> used.name().equals(each.name()))) {
          piece.variable(each.name(), each.lower(), each.upper(), each.start());
          builder.link(whole.name() + "." + each.name(), "constraint" + c + "." + each.name());
        }
      }
      builder.add(piece.build());
    }
    problem
        .reference()
        .ifPresent(reference -> builder.reference(reference.objective(), reference.values()));
    return builder.build();
  }

  /** Subsystems of three variables, each pressed against a sphere, in a chain or as a star. */
  public static Problem many(int count, boolean star) {
    Problem.Builder builder = Problem.named(star ? "star" : "chain");
    for (int i = 0; i < count; i++) {
      Subsystem.Builder part =
          Subsystem.named("s" + i)
              .parameter("p", 2 * StrictMath.sin(i))
              .parameter("q", StrictMath.cos(0.7 * i));
      List.of("left", "right", "own").forEach(name -> part.variable(name, -10, 10, 0));
      part.minimize("(left - 3 - p)^2 + (right + 2 - q)^2 + 10*(left - right)^2 + (own - 4)^2");
      builder.add(part.subjectTo("left^2 + right^2 + own^2 <= 6 + q").build());
      if (i > 0) {
        builder.link(star ? "s0.left" : "s" + (i - 1) + ".right", "s" + i + ".left");
      }
    }
    return builder.build();
  }
}
