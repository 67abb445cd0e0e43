/** The benchmarks, and the variants of a problem that they solve. */
@NullMarked
package org.atc4j.cli.bench;

import org.jspecify.annotations.NullMarked;
