package org.atc4j.internal.solver;

/** Arithmetic on plain arrays, for loops too small and too hot for matrix objects. */
public final class Vectors {
  private Vectors() {}

  /** The inner product. */
  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** The largest absolute entry. */
  public static double largest(double[] a) {
    double most = 0;
    for (double value : a) {
      most = Math.max(most, Math.abs(value));
    }
    return most;
  }

  /** Adds a multiple of {@code b} to {@code a}, in place. */
  public static void add(double[] a, double multiple, double[] b) {
    for (int i = 0; i < a.length; i++) {
      a[i] += multiple * b[i];
    }
  }

  /** A new array that holds {@code a} plus a multiple of {@code b}. */
  public static double[] plus(double[] a, double multiple, double[] b) {
    double[] sum = a.clone();
    add(sum, multiple, b);
    return sum;
  }

  static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  static double[] times(double multiple, double[] a) {
    return plus(new double[a.length], multiple, a);
  }

  static double[] times(double[][] matrix, double[] a) {
    double[] product = new double[matrix.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = dot(matrix[i], a);
    }
    return product;
  }

  /** Adds a multiple of the outer product of {@code a} and {@code b} to a matrix, in place. */
  static void addOuter(double[][] matrix, double multiple, double[] a, double[] b) {
    for (int i = 0; i < a.length; i++) {
      if (a[i] != 0) {
        add(matrix[i], multiple * a[i], b);
      }
    }
  }

  static double[][] copy(double[][] matrix) {
    double[][] copy = new double[matrix.length][];
    for (int i = 0; i < copy.length; i++) {
      copy[i] = matrix[i].clone();
    }
    return copy;
  }
}
