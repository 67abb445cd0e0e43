/** Reading problem files and writing results. */
@NullMarked
package org.atc4j.files;

import org.jspecify.annotations.NullMarked;
