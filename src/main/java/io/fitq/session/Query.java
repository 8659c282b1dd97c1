package io.fitq.session;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What to ask next. Read it through its accessors: later releases may add components.
 *
 * @param userId the user
 * @param trait the trait that is being learnt
 * @param sessionId the session that asks
 * @param step the number of this question, from 1
 * @param difficulty the difficulty to ask; with a catalog, that of the item
 * @param itemId the catalog item to show, if the trait has a catalog
 * @param responses how many responses have been counted
 * @param estimate null while all responses point one way
 * @param standardError approximate; no guarantee rests on it
 * @param progress a rough share of the way to the end, from 0 to 1; it may fall back
 * @param study under rule {@code crowd}, the study that asks
 * @param versus the item to show second, if the trait asks pairs
 * @param explore whether the item was picked to learn about it, and not as the best for the user
 */
public record Query(
    String userId,
    String trait,
    UUID sessionId,
    int step,
    double difficulty,
    @Nullable String itemId,
    int responses,
    @Nullable Double estimate,
    @Nullable Double standardError,
    double progress,
    @Nullable UUID study,
    @Nullable String versus,
    boolean explore)
    implements Output {}
