package io.fitq.calibration;

import io.fitq.model.Item;

/** An answer to a question whose parameters are taken as known. */
public record LoggedResponse(Item item, boolean yes) {}
