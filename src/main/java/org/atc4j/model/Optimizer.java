package org.atc4j.model;

/**
 * An optimiser of your own for one subsystem. Its answers are checked by finite differences, so it
 * cannot make a wrong design pass as converged.
 */
@FunctionalInterface
public interface Optimizer {

  /** Returns the values of the variables, in the order of declaration, that solve the task. */
  double[] minimize(Task task) throws Exception;

  /**
   * One subsystem's problem in one round. Asking several things at one point is one evaluation. A
   * point outside the bounds is moved onto them, and where the model fails all is infinite.
   */
  interface Task {
    /** Where the last round ended. */
    double[] start();

    /** The lower bounds, which may be infinite. */
    double[] lower();

    /** The upper bounds, which may be infinite. */
    double[] upper();

    /** How near to the optimum each variable should come, in its own units. */
    double[] accuracy();

    /** The subsystem's objective, with this round's penalties on its links. */
    double cost(double[] point);

    /** The inequality constraints, each at most zero where it holds. */
    double[] inequalities(double[] point);

    /** The equality constraints, each zero where it holds. */
    double[] equalities(double[] point);
  }
}
