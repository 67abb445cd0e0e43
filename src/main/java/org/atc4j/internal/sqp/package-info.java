/**
 * The one solver: sequential quadratic programming in a trust region, on subsystems that are
 * linked.
 */
@NullMarked
package org.atc4j.internal.sqp;

import org.jspecify.annotations.NullMarked;
