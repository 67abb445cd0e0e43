/** The checkpoint's journal of model calls. */
@NullMarked
package org.atc4j.internal.calls.journal;

import org.jspecify.annotations.NullMarked;
