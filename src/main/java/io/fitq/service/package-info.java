/** The wiring of one running instance: broker, topology and HTTP server. */
@NullMarked
package io.fitq.service;

import org.jspecify.annotations.NullMarked;
