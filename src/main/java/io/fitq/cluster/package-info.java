/** Plain Kafka clients: reaching the cluster, setting up the topics, writing and reading them. */
@NullMarked
package io.fitq.cluster;

import org.jspecify.annotations.NullMarked;
