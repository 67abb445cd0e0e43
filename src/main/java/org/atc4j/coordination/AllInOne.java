package org.atc4j.coordination;

import static org.atc4j.internal.formula.Figures.rough;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.atc4j.internal.calls.MergedModel;
import org.atc4j.internal.calls.Outputs;
import org.atc4j.internal.formula.Figures;
import org.atc4j.internal.solver.Effort;
import org.atc4j.internal.solver.Outcome;
import org.atc4j.internal.solver.Sqp;
import org.jspecify.annotations.Nullable;

/** No decomposition: the subsystems are merged, with an equality for each link, and solved once. */
final class AllInOne extends Coordinator<AllInOne> {

  AllInOne(Settings settings) {
    super(settings, AllInOne::new);
  }

  @Override
  Procedure procedure(Network network, Schedule schedule) {
    schedule.makeSequential();
    return new Merged(network, schedule);
  }

  private final class Merged implements Procedure {
    private final Network network;
    private final Schedule schedule;
    private final MergedModel model;
    private final Tolerances tolerances;
    private @Nullable Sqp solver;
    private Outcome outcome = Outcome.UNFINISHED;
    private volatile Design design;

    Merged(Network network, Schedule schedule) {
      this.network = network;
      this.schedule = schedule;
      tolerances = new Tolerances(settings, network);
      design = Design.start(network);
      model =
          new MergedModel(
              network.parts.stream().map(part -> part.evaluator).toList(),
              network.ties.stream()
                  .map(
                      tie ->
                          new MergedModel.Tie(
                              tie.first().part.index,
                              tie.first().output,
                              tie.second().part.index,
                              tie.second().output))
                  .toList());
    }

    @Override
    public Optional<Verdict> round(int number) {
      schedule.merged(this::solve);
      Sqp solved = Objects.requireNonNull(solver);
      return Optional.of(
          switch (outcome) {
            case OPTIMAL ->
                new Verdict(
                    Status.CONVERGED,
                    "the merged problem is feasible and stationary (tolerance "
                        + rough(tolerances.distance())
                        + ")."
                        + tolerances.note());
            case UNFINISHED ->
                new Verdict(
                    Status.LIMIT_REACHED,
                    shortfall()
                        + " after the most steps that one solve may take. Go on with startFrom.");
            case UNBOUNDED -> unbounded(solved);
            case INFEASIBLE -> infeasible();
            case STALLED -> stalled();
          });
    }

    private void solve() {
      var sqp = new Sqp(model);
      solver = sqp;
      try {
        notePrecision(sqp);
        outcome = sqp.solveAndVerify(Effort.full(tolerances.distance(), model.variables().size()));
      } finally {
        notePrecision(sqp);
        design = designOf(sqp);
      }
    }

    private void notePrecision(Sqp sqp) {
      int first = 0;
      for (Part part : network.parts) {
        part.precision = sqp.standing().precision(first, part.evaluator.variables().size());
        first += part.evaluator.variables().size();
      }
      tolerances.refresh();
    }

    private Design designOf(Sqp sqp) {
      double[] values = sqp.here().values();
      double[] multipliers = sqp.multipliers();
      double[] reaches = IntStream.range(0, values.length).mapToDouble(sqp.here()::reach).toArray();
      var locals =
          network.parts.stream()
              .map(
                  part -> {
                    double[] own = model.outputsOf(part.index, reaches);
                    return Design.Local.of(
                        model.outputsOf(part.index, values),
                        model.outputsOf(part.index, multipliers),
                        k -> own[k],
                        tolerances.distance());
                  })
              .toList();
      double gap =
          IntStream.range(values.length - network.ties.size(), values.length)
              .mapToDouble(sqp.standing()::violation)
              .max()
              .orElse(0);
      return new Design(locals, model.outputsOf(locals.size(), multipliers), gap, Double.NaN);
    }

    private Verdict stalled() {
      if (network.parts.stream().anyMatch(part -> part.evaluator.isFailing())) {
        throw model.failure("wherever it could improve");
      }
      return Diagnosis.stuck(shortfall());
    }

    private Verdict unbounded(Sqp solved) {
      int variable = solved.standing().furthest();
      double value = solved.here().point()[variable];
      int p = 0;
      while (variable >= network.parts.get(p).evaluator.variables().size()) {
        variable -= network.parts.get(p++).evaluator.variables().size();
      }
      double objective =
          design.locals().stream().mapToDouble(local -> local.outputs()[Outputs.OBJECTIVE]).sum();
      return Diagnosis.unbounded(network.parts.get(p), variable, value, objective);
    }

    /** Only each subsystem alone can tell whether the links are at fault. */
    private Verdict infeasible() {
      schedule.forEach(
          part -> {
            part.begin();
            part.outcome =
                part.solver().restoreFeasibility(tolerances.distance())
                    ? Outcome.UNFINISHED
                    : Outcome.INFEASIBLE;
          });
      Optional<Part> culprit =
          network.parts.stream().filter(part -> part.outcome == Outcome.INFEASIBLE).findFirst();
      if (culprit.isPresent() || network.ties.isEmpty()) {
        return culprit.map(Diagnosis::infeasible).orElseGet(() -> Diagnosis.stuck(shortfall()));
      }
      Sqp solved = Objects.requireNonNull(solver);
      int firstTie = model.roles().size() - network.ties.size();
      Tie tie =
          network.ties.stream()
              .max(
                  Comparator.comparingDouble(
                      each -> solved.standing().violation(firstTie + each.index())))
              .orElseThrow();
      return Diagnosis.irreconcilable(
          tie.first().name
              + " = "
              + Figures.of(design.value(tie.first()), 7)
              + " and "
              + tie.second().name
              + " = "
              + Figures.of(design.value(tie.second()), 7)
              + " differ even in the best compromise");
    }

    @Override
    public Design design() {
      return design;
    }

    @Override
    public List<Method.Terms> terms() {
      return List.of();
    }

    @Override
    public String shortfall() {
      return solver == null
          ? "no round was finished"
          : Diagnosis.unfinished("the merged problem", solver.remaining(), tolerances.distance());
    }
  }
}
