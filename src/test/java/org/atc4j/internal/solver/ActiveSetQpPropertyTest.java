package org.atc4j.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.atc4j.internal.solver.ActiveSetQp.Row;

class ActiveSetQpPropertyTest {
  private static double[] vector(Random random, int n) {
    return random.doubles(n, -1, 1).toArray();
  }

  private static double[][] hessian(Random random, int n) {
    double[][] hessian = new double[n][n];
    for (int i = 0; i < n; i++) {
      double[] v = vector(random, n);
      Vectors.addOuter(hessian, 1, v, v);
      hessian[i][i] += 1e-3;
    }
    return hessian;
  }

  /** Rows that hold at one point: many with no slack, and some that repeat or combine others. */
  private static List<Row> consistentRows(Random random, int n) {
    double[] inside = vector(random, n);
    var rows = new ArrayList<Row>();
    for (int count = random.nextInt(3 * n); count > 0; count--) {
      boolean dependent = !rows.isEmpty() && random.nextInt(3) == 0;
      double[] normal =
          dependent
              ? Vectors.plus(
                  rows.get(0).normal(), random.nextInt(2), rows.get(rows.size() - 1).normal())
              : vector(random, n);
      boolean equality = random.nextInt(4) == 0;
      double slack = equality || random.nextBoolean() ? 0 : random.nextDouble();
      rows.add(new Row(normal, -Vectors.dot(normal, inside) - slack, equality, 1e-10, 1e-10));
    }
    return rows;
  }

  @Property(seed = "3", tries = 2000)
  void theAnswerMeetsTheKktConditions(@ForAll long seed) {
    var random = new Random(seed);
    int n = 1 + random.nextInt(8);
    double[][] hessian = hessian(random, n);
    double[] gradient = Vectors.times(5, vector(random, n));
    List<Row> rows = consistentRows(random, n);

    var solution =
        ActiveSetQp.solve(ActiveSetQp.factor(hessian).orElseThrow(), gradient, rows).orElseThrow();

    double[] residual = Vectors.plus(gradient, 1, Vectors.times(hessian, solution.x()));
    double size = 1 + Vectors.largest(solution.multipliers());
    for (int p = 0; p < rows.size(); p++) {
      double value = Vectors.dot(rows.get(p).normal(), solution.x()) + rows.get(p).offset();
      double multiplier = solution.multipliers()[p];
      assertThat(rows.get(p).equality() ? Math.abs(value) : value).isLessThan(1e-7);
      assertThat(rows.get(p).equality() || multiplier >= -1e-9 * size).isTrue();
      assertThat(multiplier * value).isCloseTo(0, within(1e-7 * size));
      Vectors.add(residual, multiplier, rows.get(p).normal());
    }
    assertThat(Vectors.largest(residual)).isLessThan(1e-7 * size);
  }

  @Property(seed = "4", tries = 500)
  void inconsistentRowsAreProvedSo(@ForAll long seed) {
    var random = new Random(seed);
    int n = 1 + random.nextInt(8);
    List<Row> rows = consistentRows(random, n);
    double[] a = vector(random, n);
    double[] b = vector(random, n);
    rows.add(new Row(a, 0, false, 1e-10, 1e-10));
    rows.add(new Row(b, 0, random.nextBoolean(), 1e-10, 1e-10));
    rows.add(new Row(Vectors.times(-1, Vectors.plus(a, 1, b)), 1, false, 1e-10, 1e-10));

    assertThat(
            ActiveSetQp.solve(
                ActiveSetQp.factor(hessian(random, n)).orElseThrow(), vector(random, n), rows))
        .isEmpty();
  }
}
