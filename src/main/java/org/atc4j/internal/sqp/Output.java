package org.atc4j.internal.sqp;

/** One output of one block, by their indices. */
public record Output(int block, int index) {}
