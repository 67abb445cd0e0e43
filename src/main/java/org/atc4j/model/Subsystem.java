package org.atc4j.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.atc4j.internal.formula.Parser;
import org.jspecify.annotations.Nullable;

/**
 * One part of a design problem: its variables, the model that gives its responses, and its own
 * objective and constraints. It is immutable.
 */
public final class Subsystem {
  private final Builder declared;

  private Subsystem(Builder declared) {
    this.declared = declared;
  }

  /** Begins the declaration of a subsystem. */
  public static Builder named(String name) {
    if (name.isBlank()) {
      throw new IllegalArgumentException("A subsystem needs a name that is not blank.");
    }
    return new Builder(name);
  }

  /** The name, which stands before the dot in {@code subsystem.name}. */
  public String name() {
    return declared.name;
  }

  /** The design variables, in the order of declaration. */
  public List<Variable> variables() {
    return List.copyOf(declared.variables.values());
  }

  /** The named constants. */
  public Map<String, Double> parameters() {
    return Collections.unmodifiableMap(declared.parameters);
  }

  /** The Java black box, if there is one. */
  public Optional<Analysis> analysis() {
    return Optional.ofNullable(declared.analysis);
  }

  /** The external program, if that is the black box. */
  public Optional<Program> program() {
    return Optional.ofNullable(declared.program);
  }

  /** The responses that the black box sets. */
  public List<String> outputs() {
    return declared.outputs;
  }

  /** The responses that formulas give, each after those that it uses. */
  public Map<String, String> responses() {
    return Collections.unmodifiableMap(declared.responses);
  }

  /** The names that can be linked: the variables, the outputs and then the other responses. */
  public List<String> quantities() {
    var names = new ArrayList<>(declared.variables.keySet());
    names.addAll(declared.outputs);
    names.addAll(declared.responses.keySet());
    return List.copyOf(names);
  }

  /** The formula to minimise or maximise, if there is one. */
  public Optional<String> objective() {
    return Optional.ofNullable(declared.objective);
  }

  /** Whether the objective is to be maximised. */
  public boolean maximizes() {
    return declared.maximizes;
  }

  /** The constraints, as they were written. */
  public List<String> constraints() {
    return List.copyOf(declared.constraints);
  }

  /** How the model is to be called and solved. */
  public Handling handling() {
    return declared.handling;
  }

  /** A builder that holds this declaration, to make a variant of it. */
  public Builder toBuilder() {
    return declared.copy();
  }

  /** A copy in which a parameter has another value, or a variable another start. */
  Subsystem with(String name, double value) {
    Builder copy = toBuilder();
    Variable old = copy.variables.get(name);
    if (old == null) {
      copy.parameters.put(name, copy.checks.finite(name, value));
    } else {
      copy.variables.put(name, copy.checks.variable(name, old.lower(), old.upper(), value));
    }
    return new Subsystem(copy);
  }

  @Override
  public String toString() {
    return "Subsystem \"" + name() + "\" with " + String.join(", ", quantities());
  }

  /**
   * Declares a subsystem, in any order. A mistake throws {@link IllegalArgumentException} at once,
   * except that an unknown name can only be seen by {@link #build}.
   */
  public static final class Builder {
    private final String name;
    private final DeclarationChecks checks;
    private final Map<String, Variable> variables = new LinkedHashMap<>();
    private final Map<String, Double> parameters = new LinkedHashMap<>();
    private final Map<String, String> responses = new LinkedHashMap<>();
    private final List<String> constraints = new ArrayList<>();
    private final Set<String> names = new LinkedHashSet<>();
    private List<String> outputs = List.of();
    private @Nullable Analysis analysis;
    private @Nullable Program program;
    private @Nullable String objective;
    private boolean maximizes;
    private Handling handling = new Handling();

    private Builder(String name) {
      this.name = name;
      this.checks = new DeclarationChecks(name);
    }

    /** Adds a design variable. A bound may be infinite, and equal bounds fix the variable. */
    public Builder variable(String name, double lower, double upper, double start) {
      Variable variable = checks.variable(name, lower, upper, start);
      claim(List.of(name));
      variables.put(name, variable);
      return this;
    }

    /** Adds a named constant, which {@link Problem#withParameter} and a sweep can vary. */
    public Builder parameter(String name, double value) {
      checks.finite(name, value);
      claim(List.of(name));
      parameters.put(name, value);
      return this;
    }

    /** Adds a response: a formula of the variables, the parameters and other responses. */
    public Builder response(String name, String formula) {
      checks.parse(formula, Parser::formula);
      claim(List.of(name));
      responses.put(name, formula);
      return this;
    }

    /** Sets the black box, whose outputs are responses. A subsystem has at most one. */
    public Builder analysis(List<String> outputs, Analysis analysis) {
      Objects.requireNonNull(analysis, "analysis");
      claimOutputs(outputs);
      this.analysis = analysis;
      return this;
    }

    /** Sets an external program as the black box. */
    public Builder analysis(List<String> outputs, Program program) {
      Objects.requireNonNull(program, "program");
      claimOutputs(outputs);
      this.program = program;
      return this;
    }

    /** Sets this subsystem's part of the system's objective. */
    public Builder minimize(String formula) {
      checks.parse(formula, Parser::formula);
      checks.require(
          objective == null,
          "it already has the objective \"" + objective + "\". Write one formula with all terms.");
      objective = formula;
      return this;
    }

    /** Like {@link #minimize}, for a quantity of which more is better. */
    public Builder maximize(String formula) {
      minimize(formula);
      maximizes = true;
      return this;
    }

    /** Adds constraints, each two formulas joined by {@code <=}, {@code >=} or {@code ==}. */
    public Builder subjectTo(String... constraints) {
      for (String constraint : constraints) {
        checks.parse(constraint, Parser::constraint);
      }
      this.constraints.addAll(List.of(constraints));
      return this;
    }

    /** Lets up to this many calls of the analysis run at once. The default is 1. */
    public Builder concurrency(int calls) {
      checks.require(calls >= 1, "concurrency must be at least 1, not " + calls + ".");
      return handle(changed -> changed.concurrency = calls);
    }

    /**
     * States the relative error of the analysis's outputs, such as 5e-6 for six digits. Difference
     * steps and the reachable tolerance follow from it.
     */
    public Builder precision(double relativeError) {
      checks.require(
          relativeError > 0 && relativeError <= 0.01,
          "precision is a relative error above 0 and at most 0.01, not " + relativeError + ".");
      return handle(changed -> changed.precision = relativeError);
    }

    /** Repeats a failed call up to this many times, 0 to 100, before the solver steps back. */
    public Builder retries(int times) {
      checks.require(times >= 0 && times <= 100, "retries must be 0 to 100, not " + times + ".");
      return handle(changed -> changed.retries = times);
    }

    /** Promises that each call of the analysis also sets {@link Analysis.Outputs#setDerivative}. */
    public Builder suppliesDerivatives() {
      return handle(changed -> changed.suppliesDerivatives = true);
    }

    /** Solves this subsystem with an optimiser of your own. */
    public Builder optimizer(Optimizer optimizer) {
      Objects.requireNonNull(optimizer, "optimizer");
      return handle(changed -> changed.optimizer = optimizer);
    }

    /** On a cluster, runs the analysis only on workers that carry this tag. */
    public Builder requires(String tag) {
      checks.require(!tag.isBlank(), "a tag cannot be blank.");
      return handle(changed -> changed.tag = tag);
    }

    /** Names the black box's version, so that a journal made with another one is refused. */
    public Builder version(String version) {
      Objects.requireNonNull(version, "version");
      return handle(changed -> changed.version = version);
    }

    /** Checks that every formula uses known names, and returns the subsystem. */
    public Subsystem build() {
      checks.require(!variables.isEmpty(), "it has no variables.");
      checks.require(
          !outputs.isEmpty() || (handling.precision == 0 && !handling.suppliesDerivatives),
          "only an analysis has a precision or derivatives, and there is none.");
      if (program != null) {
        var inputs = new ArrayList<>(variables.keySet());
        inputs.addAll(parameters.keySet());
        checks.attribute(() -> Objects.requireNonNull(program).check(inputs, outputs, handling));
      }
      if (objective != null) {
        checks.known(objective, Parser.formula(objective), names);
      }
      constraints.forEach(text -> checks.known(text, Parser.constraint(text).residual(), names));
      Builder frozen = copy();
      frozen.responses.clear();
      frozen.responses.putAll(checks.inOrderOfUse(responses, names));
      return new Subsystem(frozen);
    }

    private Builder handle(Consumer<Handling> change) {
      handling = handling.copy();
      change.accept(handling);
      return this;
    }

    private void claimOutputs(List<String> newOutputs) {
      checks.require(outputs.isEmpty(), "it already has an analysis. Let one set all outputs.");
      checks.require(!newOutputs.isEmpty(), "its analysis names no outputs.");
      claim(newOutputs);
      outputs = List.copyOf(newOutputs);
    }

    private void claim(List<String> newNames) {
      checks.fresh(newNames, names);
      names.addAll(newNames);
    }

    private Builder copy() {
      var copy = new Builder(name);
      copy.variables.putAll(variables);
      copy.parameters.putAll(parameters);
      copy.responses.putAll(responses);
      copy.constraints.addAll(constraints);
      copy.names.addAll(names);
      copy.outputs = outputs;
      copy.analysis = analysis;
      copy.objective = objective;
      copy.maximizes = maximizes;
      copy.program = program;
      copy.handling = handling;
      return copy;
    }
  }
}
