/** The round loop, its schedule and its history. */
@NullMarked
package org.atc4j.internal.rounds;

import org.jspecify.annotations.NullMarked;
