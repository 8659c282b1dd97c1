package io.fitq.user;

import io.fitq.model.Belief;
import io.fitq.model.HiddenTastes;
import io.fitq.model.Innovation;

/**
 * How a model of a user reads one answer, for the stages that learn from it.
 *
 * @param value the belief, before the answer, about the user's value for the question
 * @param tastes their hidden tastes, before the answer
 * @param plain what the yes or no says about that value
 * @param graded what the whole answer says about it, which is more if it is a rating
 */
public record Reading(Belief value, HiddenTastes tastes, Innovation plain, Innovation graded) {}
