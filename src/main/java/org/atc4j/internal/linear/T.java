package org.atc4j.internal.linear;

public final class T {
  static final java.util.Map<String, Double> C = new java.util.concurrent.ConcurrentHashMap<>();
  public static final boolean LOG = Boolean.getBoolean("log");
  public static double d(String name, double otherwise) {
    return C.computeIfAbsent(name + "=" + otherwise, k -> Double.parseDouble(System.getProperty(name, "" + otherwise)));
  }
  public static void log(String format, Object... args) {
    if (LOG) System.err.println(String.format(format, args));
  }
  public static String s(double[] a) {
    var b = new StringBuilder("[");
    for (int i = 0; i < Math.min(a.length, 14); i++) b.append(String.format("%.7g ", a[i]));
    return b + "]";
  }
}
