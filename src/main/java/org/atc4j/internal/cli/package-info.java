/** The command line, and installing the kernel. */
@NullMarked
package org.atc4j.internal.cli;

import org.jspecify.annotations.NullMarked;
