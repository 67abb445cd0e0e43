/** Parsing, evaluating and printing formulas. */
@NullMarked
package org.atc4j.internal.formula;

import org.jspecify.annotations.NullMarked;
