package io.fitq.step;

import io.fitq.inference.AppendLog;
import io.fitq.items.LiveItem;
import io.fitq.items.LiveItems;
import io.fitq.model.News;
import io.fitq.selection.UsedItem;
import java.util.List;

/** An item that users skip is one that they do not know, and so is not worth a quiz's question. */
record SkipListener(LiveItems items) implements Lesson.Listener {
  @Override
  public List<News> hear(Lesson lesson, AppendLog<UsedItem> used) {
    Response response = lesson.response();
    String itemId = response.question().itemId();
    if (itemId == null
        || response.answer().isGiven()
        || !response.wasAsked()
        || response.question().versus() != null
        || !lesson.before().model().learnsTastes()) {
      return List.of();
    }
    LiveItem item = items.find(itemId);
    return item.row() == null && item.learnt() == null ? List.of() : List.of(item.skip());
  }
}
