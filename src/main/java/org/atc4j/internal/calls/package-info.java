/** One model call: its outputs, its count, its thread and its failure. */
@NullMarked
package org.atc4j.internal.calls;

import org.jspecify.annotations.NullMarked;
