package org.atc4j.coordination;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.atc4j.internal.solver.Sensitivity;

/**
 * Leaves a point where the subsystems agree and balance, but would gain by moving their linked
 * values together. No subsystem can see that alone, since its penalty holds it in place.
 */
final class SystemSaddle {
  private static final double STRIDE = 0.03;

  private SystemSaddle() {}

  /** Returns whether the subsystems were moved. It calls no model unless it suspects a saddle. */
  static boolean escape(Balance balance, Schedule schedule, double tolerance) {
    Network network = balance.network;
    double[] natural = Stiffness.natural(balance);
    double[] stiffness = Arrays.stream(natural).map(value -> 1e3 * value).toArray();
    var frank = new ArrayList<Sensitivity>();
    network.parts.forEach(
        part -> part.solver().frankSensitivity(part.gather(stiffness)).ifPresent(frank::add));
    if (natural.length == 0 || frank.size() < network.parts.size()) {
      return false;
    }
    Optional<Springs> springs =
        Springs.of(network, frank, new double[balance.values.length], balance.prices, stiffness);
    // Where nothing has moved, even a positive curvature may be one side of an inflection.
    boolean unmoved =
        network.copies.stream()
            .allMatch(
                copy ->
                    Math.abs(copy.value() - copy.part.solver().start().values()[copy.output])
                        < STRIDE * balance.scales[copy.group]);
    Optional<double[]> downhill =
        springs
            .flatMap(all -> all.at(new double[natural.length]))
            .flatMap(at -> downhill(at.hessian(), natural, balance.scales, unmoved));
    double noise = frank.stream().mapToDouble(Sensitivity::noise).sum();
    for (double stride : downhill.isEmpty() ? new double[0] : new double[] {STRIDE, -STRIDE}) {
      double[] shifts = Arrays.stream(downhill.get()).map(value -> stride * value).toArray();
      List<Sensitivity.Answer> answers =
          springs.flatMap(all -> all.at(shifts)).map(at -> at.byPart).orElse(List.of());
      if (answers.isEmpty() || !staysLinked(balance, answers)) {
        continue;
      }
      double[] rises = new double[answers.size()];
      schedule.forEach(part -> rises[part.index] = part.solver().riseAt(answers.get(part.index)));
      double slack = STRIDE * tolerance * Arrays.stream(balance.sizes).sum();
      if (Arrays.stream(rises).sum() < -Math.max(10 * noise, Math.min(1e5 * noise, slack))) {
        schedule.forEach(part -> part.solver().moveTo(answers.get(part.index), tolerance));
        return true;
      }
    }
    return false;
  }

  /** A bound may hold one copy back while the others go ahead. */
  private static boolean staysLinked(Balance balance, List<Sensitivity.Answer> answers) {
    double[] changes =
        balance.network.eachCopy(
            copy -> answers.get(copy.part.index).change(copy.part.copies.indexOf(copy)));
    double[] gaps = balance.network.centered(changes);
    return balance.network.copies.stream()
        .allMatch(copy -> Math.abs(gaps[copy.index]) < STRIDE / 30 * balance.scales[copy.group]);
  }

  /** The direction of least curvature, one scale long, if that is negative or wanted anyway. */
  private static Optional<double[]> downhill(
      GroupMatrix hessian, double[] natural, double[] scales, boolean anyway) {
    var random = new Random(1);
    double[] direction =
        Arrays.stream(scales).map(scale -> scale * (0.5 + random.nextDouble())).toArray();
    double[] shift = Arrays.stream(natural).map(value -> 1e-6 * value).toArray();
    int raised = 0;
    for (; raised < 40 && hessian.solve(shift, direction).isEmpty(); raised++) {
      Arrays.setAll(shift, g -> 2 * shift[g]);
    }
    for (int left = 30; left > 0 && (raised > 0 || anyway); left--) {
      Arrays.setAll(direction, g -> shift[g] * direction[g]);
      double[] next = hessian.solve(shift, direction).orElse(scales);
      double length = 0;
      for (int g = 0; g < next.length; g++) {
        length = Math.max(length, Math.abs(next[g]) / scales[g]);
      }
      for (int g = 0; g < next.length; g++) {
        direction[g] = next[g] / length;
      }
    }
    return raised > 0 || anyway ? Optional.of(direction) : Optional.empty();
  }
}
