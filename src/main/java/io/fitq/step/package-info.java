/** The pure step: from a stored state and an event to a new state and one output. */
@NullMarked
package io.fitq.step;

import org.jspecify.annotations.NullMarked;
