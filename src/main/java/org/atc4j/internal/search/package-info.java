/** Loops round a solve, each of which rewrites the problem and has it solved again. */
@NullMarked
package org.atc4j.internal.search;

import org.jspecify.annotations.NullMarked;
