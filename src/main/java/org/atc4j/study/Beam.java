package org.atc4j.study;

import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * A straight steel Euler-Bernoulli element with consistent mass, in N, mm and tonnes
 * (Przemieniecki, 1968). Each end has three translations and three rotations. It may not be
 * vertical.
 *
 * @param sideways the second moment of area against bending in the horizontal plane
 * @param upright that against bending in the vertical plane
 * @param torsion the torsion constant
 */
record Beam(int from, int to, double area, double sideways, double upright, double torsion) {
  static final double YOUNG = 210e3;
  static final double SHEAR = YOUNG / 2.6;
  static final double DENSITY = 7.85e-9;

  /** The stiffness and the mass matrix, in the frame's axes. */
  double[][][] matrices(Vector3D span) {
    double l = span.getNorm();
    double[][] k = new double[12][12];
    double[][] m = new double[12][12];
    double[][] rod = {{1, -1}, {-1, 1}};
    double[][] rodMass = {{2, 1}, {1, 2}};
    place(k, YOUNG * area / l, rod, new int[] {0, 6}, new double[] {1, 1});
    place(k, SHEAR * torsion / l, rod, new int[] {3, 9}, new double[] {1, 1});
    place(m, DENSITY * area * l / 6, rodMass, new int[] {0, 6}, new double[] {1, 1});
    place(
        m,
        area == 0 ? 0 : DENSITY * (sideways + upright) * l / 6,
        rodMass,
        new int[] {3, 9},
        new double[] {1, 1});

    double[][] bending = {{12, 6, -12, 6}, {6, 4, -6, 2}, {-12, -6, 12, -6}, {6, 2, -6, 4}};
    double[][] bendingMass = {
      {156, 22, 54, -13}, {22, 4, 13, -3}, {54, 13, 156, -22}, {-13, -3, -22, 4}
    };
    int[][] planes = {{1, 5, 7, 11}, {2, 4, 8, 10}};
    for (int plane = 0; plane < 2; plane++) {
      double arm = plane == 0 ? l : -l;
      double[] arms = {1, arm, 1, arm};
      place(
          k, YOUNG * (plane == 0 ? sideways : upright) / (l * l * l), bending, planes[plane], arms);
      place(m, DENSITY * area * l / 420, bendingMass, planes[plane], arms);
    }

    Vector3D along = span.normalize();
    Vector3D across = Vector3D.PLUS_K.crossProduct(along).normalize();
    double[][] axes = {along.toArray(), across.toArray(), along.crossProduct(across).toArray()};
    return new double[][][] {turned(k, axes), turned(m, axes)};
  }

  /** Tᵀ·matrix·T, where T has the axes in each of its four diagonal blocks. */
  private static double[][] turned(double[][] matrix, double[][] axes) {
    double[][] result = matrix;
    for (int side = 0; side < 2; side++) {
      double[][] transposed = new double[12][12];
      for (int a = 0; a < 12; a++) {
        for (int b = 0; b < 12; b++) {
          for (int axis = 0; axis < 3; axis++) {
            transposed[b][a] += result[a][b - b % 3 + axis] * axes[axis][b % 3];
          }
        }
      }
      result = transposed;
    }
    return result;
  }

  private static void place(
      double[][] matrix, double factor, double[][] pattern, int[] freedoms, double[] arms) {
    for (int a = 0; a < freedoms.length; a++) {
      for (int b = 0; b < freedoms.length; b++) {
        matrix[freedoms[a]][freedoms[b]] = factor * pattern[a][b] * arms[a] * arms[b];
      }
    }
  }
}
