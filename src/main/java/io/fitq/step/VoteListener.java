package io.fitq.step;

import io.fitq.inference.AppendLog;
import io.fitq.items.Encounter;
import io.fitq.items.ItemNews;
import io.fitq.items.LiveItem;
import io.fitq.items.LiveItems;
import io.fitq.items.Votes.Result;
import io.fitq.model.Description;
import io.fitq.model.News;
import io.fitq.model.Weights;
import io.fitq.selection.UsedItem;
import io.fitq.user.Answer;
import io.fitq.user.Reading;
import java.util.ArrayList;
import java.util.List;

/** What a vote tells its two items and their tags. A user teaches each unordered pair once. */
record VoteListener(LiveItems items) implements Lesson.Listener {
  @Override
  public List<News> hear(Lesson lesson, AppendLog<UsedItem> used) {
    Response vote = lesson.response();
    Answer answer = vote.answer();
    String firstId = vote.question().itemId();
    String secondId = vote.question().versusId();
    if (firstId == null
        || secondId == null
        || !answer.isGiven()
        || lesson.past().answeredBefore()) {
      return List.of();
    }
    Result result = answer == Answer.Tie.TIE ? Result.TIE : answer.yes() ? Result.WIN : Result.LOSS;
    LiveItem first = items.find(firstId, null, vote.event().tags());
    LiveItem second = items.find(secondId);
    List<News> news =
        new ArrayList<>(
            List.of(first.vote(secondId, result), second.vote(firstId, result.ofOpponent())));
    if (!first.loadings().isEmpty() || !second.loadings().isEmpty()) {
      news.addAll(
          appeal(vote, lesson.before().model().read(vote.question(), answer), first, second));
    }
    return news;
  }

  private List<News> appeal(Response vote, Reading reading, LiveItem first, LiveItem second) {
    double slope = items.rules().slope();
    Encounter ofFirst =
        AppealNews.encounter(first, vote.wasAsked(), vote.event().tags(), reading, slope);
    Encounter ofSecond =
        AppealNews.encounter(second, vote.wasAsked(), Description.NONE, reading, -slope);
    List<News> news =
        new ArrayList<>(
            List.of(
                new ItemNews.Met(first.id(), ofFirst), new ItemNews.Met(second.id(), ofSecond)));
    Weights apart = items.tagCoefficients(first).plus(-1, items.tagCoefficients(second));
    news.addAll(items.tagNews(apart, reading.graded()));
    return news;
  }
}
