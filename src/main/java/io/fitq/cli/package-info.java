/** The commands. Each parses its flags, calls the package that does the work, and prints. */
@NullMarked
package io.fitq.cli;

import org.jspecify.annotations.NullMarked;
