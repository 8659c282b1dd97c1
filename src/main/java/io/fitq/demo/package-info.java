/** The demo's simulated users, the scratch space that it runs in, and its verdict. */
@NullMarked
package io.fitq.demo;

import org.jspecify.annotations.NullMarked;
