package org.atc4j.internal.sqp;

import java.util.function.Function;
import java.util.HashMap;
import org.jspecify.annotations.Nullable;
import java.util.Objects;
import java.util.Optional;
import org.atc4j.internal.linear.T;
import org.atc4j.internal.linear.Vectors;
/** Sequential quadratic programming in a box-shaped trust region, one accepted step at a time. */
public final class Sqp {
  /** The trust region's radius, in scales. */
  private static final double FIRST_RADIUS = T.d("r0", 2);

  private static final double LARGEST_RADIUS = T.d("rmax", 30);
  private static final double GROWTH = T.d("grow", 3);
  private static final double SHRINKAGE = T.d("shrink", 0.33);

  /** The ratio of actual to predicted decrease below which an accepted step narrows the region. */
  private static final double POOR = T.d("poor", 0.25);

  /** So many steps in a row whose gain is lost in the noise end a search. */
  private static final int MOST_BLIND_STEPS = (int) T.d("blind", 10);

  /** How a step ended. */
  public enum Outcome {
    /** There may be more to gain. */
    MOVED,
    /** The model sees no more to gain. */
    SETTLED,
    /** The model sees more, but no step that it proposes helps. */
    STUCK,
    /** The cost falls without end. */
    UNBOUNDED
  }

  private final Nlp nlp;
  private final Steering steering = new Steering();
  private Runaway runaway;
  private double radius = FIRST_RADIUS;
  private int blindSteps;
  private @Nullable Plan latest;

  /** Starts where the blocks stand. */
  public Sqp(Nlp nlp) {
    this.nlp = nlp;
    runaway = new Runaway(nlp);
  }

  /** Goes on after the penalties or the point were changed from outside. */
  public void resume() {
    radius = Math.max(radius, FIRST_RADIUS * T.d("resume", 0.5));
    blindSteps = 0;
  }

  /** The same for a new cost, whose fall says nothing of the old one's. */
  public void restart() {
    resume();
    runaway = new Runaway(nlp);
  }

  /** The same from a feasible point, which the search must not give up so lightly again. */
  public void resumeFeasible() {
    resume();
    steering.raise();
  }

  /** Takes steps until one does not just move, or there have been so many. */
  public Outcome solve(double tolerance, int mostSteps) {
    Outcome outcome = Outcome.MOVED;
    for (int step = 0; step < mostSteps && outcome == Outcome.MOVED; step++) {
      outcome = step(tolerance, 0, plan -> Optional.empty());
    }
    return outcome;
  }

  /**
   * Takes one step.
   *
   * @param tolerance the length of step that ends the search
      * @param handover the length of step that ends it without being taken
   * @param proposal may offer a point of its own for the first plan, which the same test judges
   */
  public Outcome step(double tolerance, double handover, Function<Plan, Optional<Iterate>> proposal) {
    LinearModel linear = linearize();
 double firstRadius = radius;
    Step guess = Step.none(linear, carriedMultipliers(linear));
    for (boolean first = true; ; first = false) {
      Plan plan = steering.plan(linear, guess, radius);
      latest = plan;
      double length = plan.step().length();
      boolean inside = length < radius;
      if (inside && (length <= handover || (handover > tolerance && plan.predicted() <= T.d("hpred", 0.1) * handover * handover * linear.unit())) && linear.infeasibility() <= T.d("hviol", 1) * tolerance) {
        T.log("handover %.2g", length);
        return Outcome.SETTLED;
      }
      boolean last = (length <= tolerance && inside) || plan.isNoise();
      Optional<Iterate> offered = first && !last ? proposal.apply(plan).filter(at -> plan.ratio(at) >= Plan.GOOD) : Optional.empty();
      Optional<Iterate> trial = offered.or(plan::attempt);
      double ratio = trial.map(plan::ratio).orElse(Double.NEGATIVE_INFINITY);
      T.log("f %.10g viol %.2g rad %.2g len %.2g pred %.2g ratio %.2g mu %.2g unit %.2g y %.2g cvx %.2g/%.2g calls %d x %s", nlp.cost(), linear.infeasibility(), radius, length, plan.predicted(), ratio, plan.merit().weight(), linear.unit(), Vectors.norm(plan.step().multipliers()), Vectors.norm(plan.model().convexification().along()), plan.model().convexification().across(), nlp.blocks().get(0).model().tally().calls(), T.LOG ? T.s(nlp.blocks().get(0).point()) : "");
      Plan taken = plan;
      for (int wider = 0; first && wider < T.d("nexp", 5) && Math.abs(ratio - 1) <= T.d("expand", 0.25) && taken.step().length() >= radius && radius < LARGEST_RADIUS; wider++) {
        Plan bolder = steering.plan(linear, guess, radius * T.d("expby", 3));
        Iterate safe = trial.orElseThrow();
        Optional<Iterate> further = bolder.attempt().filter(at -> bolder.merit().decrease(at) > bolder.merit().decrease(safe) && bolder.ratio(at) >= T.d("expok", 0.7));
        if (further.isEmpty()) {
          length /= GROWTH;
          break;
        }
        taken = bolder;
        latest = bolder;
        trial = further;
        radius = bolder.radius();
        length = bolder.step().length();
        ratio = bolder.ratio(further.get());
      }
      if (ratio >= Plan.ACCEPTED) {
        nlp.moveTo(trial.orElseThrow());
        steering.relax(taken);
        if (!last) {
          radius = ratio >= Plan.GOOD ? Vectors.clamp(GROWTH * length, radius, LARGEST_RADIUS) : ratio < POOR ? length / 2 : radius;
        }
        blindSteps = plan.isBlind() ? blindSteps + 1 : 0;
        if (runaway.isEndless(linear)) {
          return Outcome.UNBOUNDED;
        }
        return last || blindSteps >= MOST_BLIND_STEPS ? Outcome.SETTLED : Outcome.MOVED;
      }
      if (last && first) {
        return Outcome.SETTLED;
      }
      if (plan.isTruncation() && nlp.sharpen()) {
        radius = firstRadius;
        return step(tolerance, handover, proposal);
      }
      if (last || !(length > tolerance * T.d("stuck", 0.01))) {
        return Outcome.STUCK;
      }
      radius = SHRINKAGE * length;
    }
  }

  /** Where a model fails all round the point, the last step is taken back. */
  private LinearModel linearize() {
    if (latest != null && !nlp.linearize()) {
      nlp.moveTo(latest.linear().here);
      radius = SHRINKAGE * latest.step().length();
    }
    if (!nlp.isLinearized()) {
      nlp.linearizeOrHalt();
    }
    return new LinearModel(nlp, new Unknowns(nlp, true), latest == null ? null : latest.linear());
  }

  private double[] carriedMultipliers(LinearModel linear) {
    var byOutput = new HashMap<Output, Double>();
    for (int r = 0; latest != null && r < latest.linear().rows.size(); r++) {
      Row row = latest.linear().rows.get(r);
      byOutput.put(row.output(), latest.step().multipliers()[r] / row.scale());
    }
    return linear.rows.stream().mapToDouble(row -> byOutput.getOrDefault(row.output(), 0.0) * row.scale()).toArray();
  }


  /** The latest plan, once there has been a step. */
  public Plan plan() {
    return Objects.requireNonNull(latest);
  }

  /** The largest scaled violation where the blocks stand. */
  public double infeasibility() {
    return plan().linear().infeasibility(nlp.here());
  }

  /** What watches for a cost without a floor. */
  public Runaway runaway() {
    return runaway;
  }
}
