package io.fitq.session;

import org.jspecify.annotations.Nullable;

/**
 * The estimate and the any-time interval after some number of responses. Null stands for infinite.
 *
 * @param responses how many responses had been counted
 * @param estimate the estimate at that point
 * @param lower the interval's lower end
 * @param upper the interval's upper end
 */
public record Checkpoint(
    int responses, @Nullable Double estimate, @Nullable Double lower, @Nullable Double upper) {}
