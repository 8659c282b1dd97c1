package io.fitq.inference;

/**
 * The window from which a difficulty was drawn, and the working curve that was fixed before the
 * draw. Places are counted in steps of the drawing rule's grid.
 *
 * @param centre the working estimate of θ
 * @param below how far the window reaches down from the centre
 * @param above how far it reaches up
 * @param slope the working slope, for one step
 */
public record Lottery(long centre, int below, int above, float slope) {}
