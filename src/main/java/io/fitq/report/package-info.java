/** Results as text, CSV and JSON, for the commands to print. */
@NullMarked
package io.fitq.report;

import org.jspecify.annotations.NullMarked;
