package io.fitq.session;

/**
 * An item's line on a leaderboard. It is approximate. Read it through its accessors: later releases
 * may add components.
 *
 * @param itemId the item
 * @param score the log-odds that it is preferred to an item with the mean score
 * @param standardError that of the score
 * @param votes how many votes the score rests on
 * @param apartFromNext whether the votes tell it from the next line; false on the last
 */
public record Standing(
    String itemId, double score, double standardError, long votes, boolean apartFromNext) {}
