package org.atc4j.coordination;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.atc4j.internal.calls.Evaluator;
import org.atc4j.internal.solver.Effort;
import org.atc4j.internal.solver.Goal;
import org.atc4j.internal.solver.Outcome;
import org.atc4j.internal.solver.Penalty;
import org.atc4j.internal.solver.Sqp;
import org.atc4j.model.Subsystem;
import org.jspecify.annotations.Nullable;

/** One subsystem during a solve. One thread works on it at a time. */
final class Part {
  final int index;
  final Subsystem subsystem;
  final Evaluator evaluator;
  final List<Copy> copies = new ArrayList<>();
  Outcome outcome = Outcome.UNFINISHED;

  /** The relative error of its model, once that has been called. */
  double precision;

  private @Nullable Sqp solver;

  Part(int index, Subsystem subsystem, Evaluator evaluator) {
    this.index = index;
    this.subsystem = subsystem;
    this.evaluator = evaluator;
  }

  /** Evaluates the model at its start. */
  void begin() {
    solver = new Sqp(evaluator);
    notePrecision();
  }

  private void notePrecision() {
    precision = solver().standing().precision(0, evaluator.variables().size());
  }

  Sqp solver() {
    return Objects.requireNonNull(solver);
  }

  /** Minimises the subsystem's objective plus a penalty on each copy. */
  void solve(Function<Copy, Penalty> penalties, Effort effort) {
    List<Goal.Term> terms = terms(penalties);
    var own = subsystem.handling().optimizer().filter(optimizer -> effort.maxSteps() > 0);
    outcome =
        own.isPresent()
            ? solver().solveBy(own.get(), subsystem.name(), terms, effort.tolerance())
            : solver().solve(terms, effort);
    notePrecision();
  }

  /** Tests the optimum that the last solve reported. */
  void verify(double tolerance) {
    outcome = solver().verify(tolerance) ? Outcome.OPTIMAL : Outcome.UNFINISHED;
    notePrecision();
  }

  List<Goal.Term> terms(Function<Copy, Penalty> penalties) {
    return copies.stream().map(copy -> new Goal.Term(copy.output, penalties.apply(copy))).toList();
  }

  Effort fullEffort(double tolerance) {
    return Effort.full(tolerance, evaluator.variables().size());
  }

  /** The entries for this subsystem's copies, of an array with one for each group. */
  double[] gather(double[] byGroup) {
    double[] own = new double[copies.size()];
    for (int c = 0; c < own.length; c++) {
      own[c] = byGroup[copies.get(c).group];
    }
    return own;
  }

  /** Its name as the subject of a sentence on how its solve went. */
  String asSolver() {
    return this + (subsystem.handling().optimizer().isPresent() ? ", with its own optimiser," : "");
  }

  @Override
  public String toString() {
    return "subsystem \"" + subsystem.name() + "\"";
  }
}
