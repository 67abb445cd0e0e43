/** Charts, and the way that results and tables look in a notebook. */
@NullMarked
package org.atc4j.display;

import org.jspecify.annotations.NullMarked;
