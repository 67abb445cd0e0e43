package org.atc4j.internal.solver;
public final class Tune {
  public static final boolean TRACE = System.getProperty("trace") != null;
  private static final java.util.Map<String,Double> C = new java.util.concurrent.ConcurrentHashMap<>();
  public static double get(String k, double d) { Double v = C.get(k); if (v == null) { String p = System.getProperty(k); v = p == null ? d : Double.parseDouble(p); C.put(k, v);} return v; }
}
