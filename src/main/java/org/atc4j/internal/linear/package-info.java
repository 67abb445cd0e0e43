/** Sparse symmetric linear algebra, which reports the inertia that EJML does not. */
@NullMarked
package org.atc4j.internal.linear;

import org.jspecify.annotations.NullMarked;
