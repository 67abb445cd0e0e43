package org.atc4j.internal.verdict;

import org.atc4j.coordination.Status;

/** How a solve ends, and why. */
public record Verdict(Status status, String reason) {}
