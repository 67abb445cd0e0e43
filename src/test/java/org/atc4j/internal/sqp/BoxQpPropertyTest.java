package org.atc4j.internal.sqp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.atc4j.internal.linear.Ldl;
import org.atc4j.internal.linear.MinimumDegree;
import org.atc4j.internal.linear.SymmetricMatrix;
import org.atc4j.internal.linear.Vectors;

class BoxQpPropertyTest {
  /** From nearly linear to well curved, with rows that repeat and rows that cannot be met. */
  @Property(seed = "1", tries = 200)
  void meetsTheOptimalityConditions(@ForAll long seed) {
    var random = new Random(seed);
    int n = 1 + random.nextInt(12);
    int size = n + random.nextInt(16);
    double curvature = Math.pow(10, -random.nextInt(10));
    double bound = Math.pow(10, random.nextInt(5));
    var matrix = new SymmetricMatrix(size);
    double[] row = new double[n];
    for (int r = n; r < size; r++) {
      row =
          r > n && random.nextInt(4) == 0
              ? row
              : Vectors.of(n, j -> random.nextBoolean() ? random.nextGaussian() : 0);
      for (int j = 0; j < n; j++) {
        matrix.add(r, j, row[j]);
      }
    }
    double[] lower = Vectors.of(size, i -> random.nextBoolean() ? 0 : i < n ? -1 : -bound);
    double[] upper = Vectors.of(size, i -> i < n ? 1 : bound);
    var qp =
        new BoxQp(
            matrix,
            Vectors.of(size, i -> i < n ? curvature : -1e-10 / bound),
            Vectors.of(size, i -> random.nextGaussian()),
            lower,
            upper,
            n,
            shift -> new Ldl(matrix, shift, new MinimumDegree()));

    double[] z = qp.solve(new double[size]);
    double[] slope = qp.slope(z);
    for (int i = 0; i < size; i++) {
      double downhill = Vectors.clamp(z[i] - qp.sign(i) * slope[i], lower[i], upper[i]);
      assertThat(Math.abs(downhill - z[i])).as("entry " + i).isLessThan(1e-9 * bound);
    }
  }
}
