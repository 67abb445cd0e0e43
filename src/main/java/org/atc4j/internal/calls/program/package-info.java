/** Calling an external program as a model. */
@NullMarked
package org.atc4j.internal.calls.program;

import org.jspecify.annotations.NullMarked;
