/** The command line, and installing the kernel. Only the flags are promised. */
@NullMarked
package org.atc4j.cli;

import org.jspecify.annotations.NullMarked;
