/** The model of a user, and the questions and answers that it learns from. */
@NullMarked
package io.fitq.user;

import org.jspecify.annotations.NullMarked;
