package org.atc4j.internal.sqp;

import java.util.BitSet;

/**
 * What a step keeps to.
 *
 * @param rows the rows that hold as equalities
 * @param columns the unknowns that rest on a bound
 */
public record WorkingSet(BitSet rows, BitSet columns) {}
