/** Parsing and evaluating formulas, and printing them and their numbers. */
@NullMarked
package org.atc4j.internal.formula;

import org.jspecify.annotations.NullMarked;
