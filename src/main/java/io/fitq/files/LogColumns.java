package io.fitq.files;

import static io.fitq.files.Columns.DIFFICULTY;
import static io.fitq.files.Columns.ITEM;
import static io.fitq.files.Columns.RATING;
import static io.fitq.files.Columns.RESPONSE;
import static io.fitq.files.Columns.TIME;
import static io.fitq.files.Columns.USER;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Takes a long log's columns from their aliases, and asks where two could be meant. */
final class LogColumns {
  /** Ids of something other than an item, which logs carry beside the item's. */
  private static final List<String> OTHER_IDS =
      Column.keys(
          """
          id rowId orderId logId recordId trialId attemptId solvingId requestId deviceId runId studyId
          assignmentId classId schoolId teacherId courseId groupId responseId collectorId sisId uuid
          """);

  private final Preview preview;
  private final AnswerCodes codes;
  private final ColumnMapping columns;
  private final boolean rated;

  /** The other headings that could give the response. */
  private final List<String> responses = new ArrayList<>();

  LogColumns(Preview preview) {
    this.preview = preview;
    this.codes = preview.options().codes();
    this.columns = new ColumnMapping(preview);
    this.rated = preview.options().takesRatings() && preview.has(RATING);
    columns.take(USER, preview.aliasesOf(USER));
    if (!rated) {
      takeResponse();
    }
    // A log that quotes the steps of fitq's queries need not say what was shown.
    if (!columns.has(ITEM) && !columns.has(DIFFICULTY) && !columns.has(Columns.STEP)) {
      takeQuestion();
    }
  }

  /** Says whether the column rating gives ratings. Otherwise it is an alias of the response. */
  boolean isRated() {
    return rated;
  }

  /** Says whether a table that has none of fitq's event columns is a long log all the same. */
  boolean showLongLog() {
    String shown = columns.heading(columns.has(ITEM) ? ITEM : DIFFICULTY);
    // Any word may name an item of a wide table, but its column would then hold only answers.
    if (!(rated || columns.has(RESPONSE))
        || shown == null
        || !preview.holdsOtherThanAnswers(shown)) {
      return false;
    }
    String user = columns.heading(USER);
    return (user != null && preview.repeats(user))
        || columns.free().stream().noneMatch(name -> preview.all(name, codes::understands))
        || (ITEM.aliases().contains(Column.key(shown)) && Column.key(shown).endsWith("id"));
  }

  /** Returns the columns of a long log, or refuses what is open. */
  ColumnMapping checked() {
    String user = columns.heading(USER);
    if (user != null && columns.isAlias(USER)) {
      for (String rival : preview.aliasesOf(USER)) {
        if (preview.repeats(rival) && preview.distinct(rival) != preview.distinct(user)) {
          throw either(user, rival, USER);
        }
      }
    }
    String response = columns.heading(RESPONSE);
    if (response != null && !preview.isChosen(RESPONSE)) {
      for (String rival : responses) {
        if (!preview.values(rival).equals(preview.values(response))) {
          throw either(response, rival, RESPONSE);
        }
      }
    }
    if (user != null && !columns.has(TIME)) {
      refuseUnusedTimes(user);
    }
    columns.reportAliases();
    return columns;
  }

  private void takeResponse() {
    List<String> named = new ArrayList<>(preview.aliasesOf(RESPONSE));
    // PsychoPy scores each keyboard in a column such as key_resp.corr.
    preview.others().stream().filter(name -> name.matches("(?i).+\\.corr")).forEach(named::add);
    String rating = preview.heading(RATING);
    if (rating != null) {
      named.add(rating);
    }
    named.stream().filter(name -> preview.all(name, codes::understands)).forEach(responses::add);
    if (rating != null && preview.isChosen(RATING)) {
      responses.clear();
      named.retainAll(List.of(rating));
    }
    columns.take(RESPONSE, responses);
    columns.take(RESPONSE, named);
  }

  private void takeQuestion() {
    List<String> items = preview.aliasesOf(ITEM);
    List<String> difficulties = preview.aliasesOf(DIFFICULTY);
    if (items.isEmpty() && !difficulties.isEmpty()) {
      columns.take(DIFFICULTY, difficulties);
    } else if (!columns.has(Columns.TYPE)) {
      columns.take(ITEM, items);
      // In a log with fitq's own headings, any other id is the user's own business.
      List<String> ids = columns.free().stream().filter(this::couldBeItemIds).toList();
      if ((rated || columns.hasAliases()) && ids.size() == 1) {
        columns.take(ITEM, ids);
      }
    }
  }

  private boolean couldBeItemIds(String heading) {
    String key = Column.key(heading);
    return key.endsWith("id")
        && preview.holdsOtherThanAnswers(heading)
        && !OTHER_IDS.contains(key)
        && !USER.aliases().contains(key)
        && FileKind.LOG.main().stream().noneMatch(column -> column.resembles(key));
  }

  /** Times under a heading that we do not know matter if the file is not in their order. */
  private void refuseUnusedTimes(String user) {
    for (String name : columns.free()) {
      if (preview.all(name, Times::looksLikeOne) && runsBackwards(name, user)) {
        throw preview.ask(Cells.quote(name) + " holds times that run backwards", TIME);
      }
    }
  }

  /** Says whether times go back for some user, or from most rows to the next. */
  private boolean runsBackwards(String times, String user) {
    Map<String, String> latest = new HashMap<>();
    String previous = "";
    int steps = 0;
    for (FileRow row : preview.rows()) {
      String time = row.cell(row.header().find(times));
      if (!Cells.isNoValue(time)) {
        String own = latest.put(row.cell(row.header().find(user)), time);
        if (own != null && time.compareTo(own) < 0) {
          return true;
        }
        steps += time.compareTo(previous) < 0 ? 1 : 0;
        previous = time;
      }
    }
    return 4 * steps > 3 * preview.rows().size();
  }

  private BadFileException either(String one, String other, Column column) {
    return preview.ask(
        "each of %s and %s could be the %s"
            .formatted(Cells.quote(one), Cells.quote(other), column.name()),
        column);
  }
}
