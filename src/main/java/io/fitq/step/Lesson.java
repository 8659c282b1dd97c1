package io.fitq.step;

import io.fitq.inference.AppendLog;
import io.fitq.model.News;
import io.fitq.selection.Clue;
import io.fitq.selection.UsedItem;
import io.fitq.selection.UsedItem.Reply;
import io.fitq.user.AnswerLog.Precedents;
import io.fitq.user.Question;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one response or skip has taught about its user.
 *
 * @param clue what the session keeps of it for a stage, if that will want a second look
 */
public record Lesson(
    Response response, Precedents past, Profiling before, Profiling after, @Nullable Clue clue) {
  /** The side of a second stage that hears the users' responses. */
  public interface Listener {
    /**
     * Returns the news for its stage, which must not name the user.
     *
     * @param used the session's items, if this response has added one; otherwise empty
     */
    List<? extends News> hear(Lesson lesson, AppendLog<UsedItem> used);

    default @Nullable Clue clue(Lesson lesson) {
      return null;
    }
  }

  /** Returns this lesson with the clue that a listener wants kept. */
  public Lesson withClue(List<Listener> listeners) {
    for (Listener listener : listeners) {
      Clue wanted = listener.clue(this);
      if (wanted != null) {
        return new Lesson(response, past, before, after, wanted);
      }
    }
    return this;
  }

  /** Returns the listeners' news, given the session's tally before and after this lesson. */
  public List<News> news(List<Listener> listeners, Tally was, Tally is) {
    if (listeners.isEmpty()) {
      return List.of();
    }
    boolean added = is.usedItems().size() > was.usedItems().size();
    List<News> news = new ArrayList<>();
    listeners.forEach(
        each -> news.addAll(each.hear(this, added ? is.usedItems() : AppendLog.empty())));
    return news;
  }

  /** Returns a session's items with this one, if the question is an item. */
  AppendLog<UsedItem> addedTo(AppendLog<UsedItem> used, Reply ifAnswered) {
    Question question = response.question();
    Reply reply = response.answer().isGiven() ? ifAnswered : Reply.SKIP;
    String key = question.key();
    return key == null ? used : used.plus(new UsedItem(key, question.group(), reply, clue));
  }
}
