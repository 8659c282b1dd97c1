package io.fitq.session;

/** What a query puts before the user. */
public enum Ask {
  /** One item, or one plain difficulty. */
  ONE,
  /** Two items, of which the user is to prefer one. */
  PAIRS
}
