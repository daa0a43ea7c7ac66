package org.nilas.model;

/**
 * The memory traffic and arithmetic of a kernel in one step.
 *
 * @param bytes read and written, counting each value once however often it is used
 * @param operations additions, multiplications, divisions and roots
 * @param inDouble whether most of those are in double even in mixed precision
 */
public record Work(double bytes, double operations, boolean inDouble) {}
