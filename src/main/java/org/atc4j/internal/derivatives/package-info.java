/** Gradients of a subsystem's outputs: the chain rule, finite differences and noise. */
@NullMarked
package org.atc4j.internal.derivatives;

import org.jspecify.annotations.NullMarked;
