package io.fitq.items;

/**
 * What the responses have taught about an item.
 *
 * @param answers how many responses it has had
 * @param backwards whether higher users clearly say yes less often than lower ones
 */
public record LearntItem(ItemBelief belief, long answers, boolean backwards) {}
