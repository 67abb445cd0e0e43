/** What a user declares: subsystems, the links between them, and the problem that they make. */
@NullMarked
package org.atc4j.model;

import org.jspecify.annotations.NullMarked;
