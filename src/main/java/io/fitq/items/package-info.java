/** Items whose curves are learnt from the responses to them. */
@NullMarked
package io.fitq.items;

import org.jspecify.annotations.NullMarked;
