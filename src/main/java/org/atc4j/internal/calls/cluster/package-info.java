/** Calling a model on another machine. */
@NullMarked
package org.atc4j.internal.calls.cluster;

import org.jspecify.annotations.NullMarked;
