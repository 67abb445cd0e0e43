/** Solving one subproblem by sequential quadratic programming. */
@NullMarked
package org.atc4j.internal.solver;

import org.jspecify.annotations.NullMarked;
