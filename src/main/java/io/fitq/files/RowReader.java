package io.fitq.files;

import java.util.function.Consumer;

/** Gives the rows of one file their meaning. */
interface RowReader extends Consumer<FileRow> {
  /** Notes what was left out or assumed, or refuses what only all the rows can show. */
  void finish(Source source);
}
