package io.fitq.faults;

/**
 * What the users of a run send.
 *
 * @param users how many write to Kafka
 * @param perSecond how often they may act, all together
 * @param events the least number to send
 * @param seed decides the users, and the faults' victims and timing
 */
record Load(int users, int perSecond, long events, long seed) {}
