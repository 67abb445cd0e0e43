package org.atc4j.study;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.atc4j.model.Problem;
import org.atc4j.model.Subsystem;

/**
 * The mathematical problems of Jung, Kang and Lee (2018), each with its optimum as the reference.
 * The decompositions are reconstructed from the paper's text, and two misprints are corrected.
 */
public final class Paper {
  private static final String SEVEN_SHARED = "(x1 - 10)^2 + 5*(x2 - 12)^2 + x3^4";
  private static final String SEVEN_MIDDLE = "3*(x4 - 11)^2 + 10*x5^6";
  private static final String[] SEVEN_LIMITS = {
    "2*x1^2 + 3*x2^4 + x3 + 4*x4^2 + 5*x5 <= 127", "7*x1 + 3*x2 + 10*x3^2 + x4 - x5 <= 282"
  };
  private static final String[] FOURTEEN_LEFT = {
    "(z3^-2 + z4^2)/z5^2 <= 1", "(z3^2 + z4^-2 + z5^2)/z1^2 == 1"
  };
  private static final String[] FOURTEEN_RIGHT = {
    "(z5^2 + z6^-2)/z7^2 <= 1", "(z5^2 + z6^2 + z7^2)/z2^2 == 1"
  };

  private Paper() {}

  /** All five decompositions, in the paper's order. */
  public static List<Problem> all() {
    return List.of(
        sevenVariableA(),
        sevenVariableB(),
        tenVariable(),
        fourteenVariableA(),
        fourteenVariableB());
  }

  /** Eq. 17 in three subsystems. */
  public static Problem sevenVariableA() {
    return seven(
        "(a)",
        over("sp1", 1, 2, 3).minimize(SEVEN_SHARED),
        over("sp2", 1, 2, 3, 4, 5).minimize(SEVEN_MIDDLE).subjectTo(SEVEN_LIMITS),
        sevenLast("sp3"));
  }

  /** Eq. 17 in two subsystems. */
  public static Problem sevenVariableB() {
    return seven(
        "(b)",
        over("sp1", 1, 2, 3, 4, 5)
            .minimize(SEVEN_SHARED + " + " + SEVEN_MIDDLE)
            .subjectTo(SEVEN_LIMITS),
        sevenLast("sp2"));
  }

  private static Subsystem.Builder sevenLast(String name) {
    return over(name, 1, 2, 3, 6, 7)
        .minimize("7*x6^2 + x7^4 - 4*x6*x7 - 10*x6 - 8*x7")
        .subjectTo(
            "23*x1 + x2^2 + 6*x6^2 - 8*x7 <= 196",
            "4*x1^2 + x2^2 - 3*x1*x2 + 2*x3^2 + 5*x6 - 11*x7 <= 0");
  }

  private static Problem seven(String variant, Subsystem.Builder... parts) {
    double[] optimum = {
      2.3304994, 1.9513724, -0.4775414, 4.3657262, -0.6244870, 1.0381310, 1.5942267
    };
    return assemble(
        Problem.named("seven-variable " + variant).share("x1", "x2", "x3"),
        680.630057,
        optimum,
        parts);
  }

  /** Eq. 18 in four subsystems, with the sign in g4 corrected. */
  public static Problem tenVariable() {
    double[] optimum = {
      2.1719964, 2.3636830, 8.7739257, 5.0959845, 0.9906548, 1.4305740, 1.3216442, 9.8287258,
      8.2800917, 8.3759267
    };
    return assemble(
        Problem.named("ten-variable").share("x1", "x2"),
        24.3062091,
        optimum,
        over("sp1", 1, 2, 3, 4)
            .minimize("x1^2 + x2^2 + x1*x2 - 14*x1 - 16*x2 + 45 + (x3 - 10)^2 + 4*(x4 - 5)^2")
            .subjectTo(
                "3*(x1 - 2)^2 + 4*(x2 - 3)^2 + 2*x3^2 - 7*x4 <= 120",
                "5*x1^2 + 8*x2 + (x3 - 6)^2 - 2*x4 <= 40"),
        over("sp2", 1, 2, 5, 6)
            .minimize("(x5 - 3)^2 + 2*(x6 - 1)^2")
            .subjectTo(
                "x1^2 + 2*(x2 - 2)^2 - 2*x1*x2 + 14*x5 - 6*x6 <= 0",
                "0.5*(x1 - 8)^2 + 2*(x2 - 4)^2 + 3*x5^2 - x6 <= 30"),
        over("sp3", 1, 2, 7, 8)
            .minimize("5*x7^2 + 7*(x8 - 11)^2")
            .subjectTo("4*x1 + 5*x2 - 3*x7 + 9*x8 <= 105", "10*x1 - 8*x2 - 17*x7 + 2*x8 <= 0"),
        over("sp4", 1, 2, 9, 10)
            .minimize("2*(x9 - 10)^2 + (x10 - 7)^2")
            .subjectTo(
                "-8*x1 + 2*x2 + 5*x9 - 2*x10 <= 12", "-3*x1 + 6*x2 + 12*(x9 - 8)^2 - 7*x10 <= 0"));
  }

  /** Eq. 19 in three subsystems, with the exponent in g6 corrected. */
  public static Problem fourteenVariableA() {
    return fourteen(
        Problem.named("fourteen-variable (a)").share("z3", "z6", "z11"),
        positive("sp1", 1, 2, 3, 4, 5, 6, 7)
            .minimize("z1^2 + z2^2")
            .subjectTo(FOURTEEN_LEFT)
            .subjectTo(FOURTEEN_RIGHT),
        lowerLeft("sp2"),
        lowerRight("sp3"));
  }

  /** Eq. 19 in five subsystems, with the exponent in g6 corrected. */
  public static Problem fourteenVariableB() {
    return fourteen(
        Problem.named("fourteen-variable (b)").share("z1", "z2", "z3", "z5", "z6", "z11"),
        positive("sp1", 1, 2).minimize("z1^2 + z2^2"),
        positive("sp2", 1, 3, 4, 5).subjectTo(FOURTEEN_LEFT),
        positive("sp3", 2, 5, 6, 7).subjectTo(FOURTEEN_RIGHT),
        lowerLeft("sp4"),
        lowerRight("sp5"));
  }

  private static Subsystem.Builder lowerLeft(String name) {
    return positive(name, 3, 8, 9, 10, 11)
        .subjectTo(
            "(z8^2 + z9^2)/z11^2 <= 1",
            "(z8^-2 + z10^2)/z11^2 <= 1",
            "(z8^2 + z9^-2 + z10^-2 + z11^2)/z3^2 == 1");
  }

  private static Subsystem.Builder lowerRight(String name) {
    return positive(name, 6, 11, 12, 13, 14)
        .subjectTo(
            "(z11^2 + z12^-2)/z13^2 <= 1",
            "(z11^2 + z12^2)/z14^2 <= 1",
            "(z11^2 + z12^2 + z13^2 + z14^2)/z6^2 == 1");
  }

  private static Problem fourteen(Problem.Builder problem, Subsystem.Builder... parts) {
    double[] optimum = {
      2.8354498, 3.0901353, 2.3558865, 0.7598357, 0.8703585, 2.8120144, 0.9402060,
      0.9718989, 0.8651080, 0.7964522, 1.3011531, 0.8408964, 1.7627288, 1.5492276
    };
    return assemble(problem, 17.5887119, optimum, parts);
  }

  private static Subsystem.Builder over(String name, int... indices) {
    Subsystem.Builder builder = Subsystem.named(name);
    for (int index : indices) {
      builder.variable("x" + index, -10, 10, 0);
    }
    return builder;
  }

  /** The paper's start of zero cannot be evaluated here. */
  private static Subsystem.Builder positive(String name, int... indices) {
    Subsystem.Builder builder = Subsystem.named(name);
    for (int index : indices) {
      builder.variable("z" + index, 0.1, 100, 1);
    }
    return builder;
  }

  private static Problem assemble(
      Problem.Builder problem, double objective, double[] optimum, Subsystem.Builder... parts) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (Subsystem.Builder part : parts) {
      Subsystem subsystem = part.build();
      problem.add(subsystem);
      subsystem
          .quantities()
          .forEach(
              name ->
                  values.put(
                      subsystem.name() + "." + name,
                      optimum[Integer.parseInt(name.substring(1)) - 1]));
    }
    return problem.reference(objective, values).build();
  }
}
