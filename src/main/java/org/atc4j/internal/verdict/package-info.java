/** Whether a point is a minimum, and if not, why. */
@NullMarked
package org.atc4j.internal.verdict;

import org.jspecify.annotations.NullMarked;
