/** Rule crowd: a study that asks each person one question. docs/crowd.md has the argument. */
@NullMarked
package io.fitq.crowd;

import org.jspecify.annotations.NullMarked;
