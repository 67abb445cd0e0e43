/** The coordination methods, the round loop that runs them, and its result. */
@NullMarked
package org.atc4j.coordination;

import org.jspecify.annotations.NullMarked;
