package org.atc4j.coordination;

/** How a solve ends, and why. */
record Verdict(Status status, String reason) {}
