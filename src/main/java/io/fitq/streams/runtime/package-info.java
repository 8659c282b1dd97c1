/**
 * What fitq changes in Kafka Streams' clients, stores and threads. It knows nothing of sessions.
 */
@NullMarked
package io.fitq.streams.runtime;

import org.jspecify.annotations.NullMarked;
