/** The paper's problems and published figures, and sweeps that compare methods. */
@NullMarked
package org.atc4j.study;

import org.jspecify.annotations.NullMarked;
