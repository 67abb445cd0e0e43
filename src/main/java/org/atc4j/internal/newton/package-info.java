/**
 * The step of {@code auto} and {@code allInOne}: a search for the whole, and a proof when it
 * settles.
 */
@NullMarked
package org.atc4j.internal.newton;

import org.jspecify.annotations.NullMarked;
