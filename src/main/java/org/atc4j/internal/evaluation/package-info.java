/** How a model gets called: counting, failures and finite differences. */
@NullMarked
package org.atc4j.internal.evaluation;

import org.jspecify.annotations.NullMarked;
