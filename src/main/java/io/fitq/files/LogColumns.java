package io.fitq.files;

import static io.fitq.files.LogFile.USER;
import static io.fitq.files.LongLayout.DIFFICULTY;
import static io.fitq.files.LongLayout.ITEM;
import static io.fitq.files.LongLayout.RESPONSE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Recognises the columns of a long log that another tool wrote. */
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
  private final Map<Column, String> recognised = new LinkedHashMap<>();

  /** Several of these leave the response open. */
  private final List<String> responses;

  LogColumns(Preview preview) {
    this.preview = preview;
    this.codes = preview.hints().codes();
    List<String> named = namedLikeResponses();
    List<String> readable = named.stream().filter(this::holdsAnswers).toList();
    responses = readable.isEmpty() ? named.stream().limit(1).toList() : readable;
    recognise(USER, preview.aliasesOf(USER));
    recognise(RESPONSE, responses);
    // A log that quotes the steps of fitq's queries need not say what was shown.
    if (!saysWhatWasShown() && !preview.has(LongLayout.STEP)) {
      List<String> items = preview.aliasesOf(ITEM);
      List<String> difficulties = preview.aliasesOf(DIFFICULTY);
      if (items.isEmpty() && !difficulties.isEmpty()) {
        recognise(DIFFICULTY, difficulties);
      } else if (!preview.has(LongLayout.TYPE)) {
        // In a log with fitq's own headings, any other id is the user's own business.
        boolean guesses = items.isEmpty() && !recognised.isEmpty() && otherIds().size() == 1;
        recognise(ITEM, guesses ? otherIds() : items);
      }
    }
  }

  Map<Column, String> recognised() {
    return recognised;
  }

  /** Says whether a table that has none of fitq's event columns is a long log all the same. */
  boolean showLongLog() {
    String shown = recognised.getOrDefault(ITEM, recognised.get(DIFFICULTY));
    // Any word may name an item of a wide table, but its column would then hold only answers.
    if (responses.isEmpty() || shown == null || !preview.holdsOtherThanAnswers(shown)) {
      return false;
    }
    String user = heading(USER);
    return (user != null && preview.repeats(user))
        || unused().noneMatch(name -> preview.all(name, codes::understands))
        || (ITEM.aliases().contains(Column.key(shown)) && Column.key(shown).endsWith("id"));
  }

  /** Refuses what is open, and says what was recognised. */
  void explain(Source source) {
    if (!preview.has(RESPONSE) && responses.size() > 1) {
      throw preview
          .header()
          .error(
              "each of %s could be the response; choose one, as in %s"
                  .formatted(Cells.list(responses), Flags.column(RESPONSE, responses.get(0))));
    }
    refuseDoubtfulUser();
    String rival = rivalResponse();
    String response = heading(RESPONSE);
    if (rival != null && response != null && holdsAnswers(response)) {
      throw rivals(RESPONSE, response, rival);
    }
    if (preview.first().json() && response == null && !preview.has(LongLayout.TYPE)) {
      throw preview.header().error("no key gives the yes or no; " + preview.askFor(RESPONSE));
    }
    refuseUnusedTimes();
    Recognised.report(source, recognised);
  }

  /** Returns the complaint about a response that has these columns, and none for its question. */
  String unshown(List<String> own) {
    return "the response does not say what was shown, so it would count against a query of fitq's. If a column says it, name that with --column difficulty=HEADING or --column item=HEADING; if the user did answer fitq's query, give its step or add %s; %s"
        .formatted(Flags.ignore(own), preview.sample());
  }

  private void refuseDoubtfulUser() {
    String user = recognised.get(USER);
    if (user == null) {
      return;
    }
    for (String rival : preview.aliasesOf(USER)) {
      if (preview.repeats(rival) && preview.distinct(rival) != preview.distinct(user)) {
        throw rivals(USER, user, rival);
      }
    }
    if (Column.key(user).equals("id")
        && preview.rows().size() > 2
        && !preview.repeats(user)
        && !preview.all(user, Decimals::isNumber)) {
      throw rowIds(user, "name");
    }
  }

  /** Times under a heading that we do not know matter if the file is not in their order. */
  private void refuseUnusedTimes() {
    String user = heading(USER);
    if (user == null
        || preview.has(LongLayout.TIME)
        || unused().anyMatch(name -> LongLayout.TIME.matches(Column.key(name)))) {
      return;
    }
    unused()
        .filter(name -> preview.all(name, Times::looksLikeOne) && runsBackwards(name, user))
        .findFirst()
        .ifPresent(
            name -> {
              throw preview
                  .header()
                  .error(
                      "%s holds times that run backwards; if they say when each response was given, %s"
                          .formatted(Cells.quote(name), Flags.nameOrIgnore(LongLayout.TIME, name)));
            });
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

  /**
   * Returns the refusal of a column that was taken for the user, but has a new value in every row.
   */
  BadFileException rowIds(String user, String verb) {
    return preview
        .header()
        .error(
            "%s seems to %s the rows, so each user would have one response; if that is right, add %s; if another column gives the user, %s"
                .formatted(
                    Cells.quote(user), verb, Flags.column(USER, user), preview.askFor(USER)));
  }

  private BadFileException rivals(Column column, String taken, String rival) {
    return preview
        .header()
        .error(
            "each of %s and %s could be the %s; choose with %s or with %s"
                .formatted(
                    Cells.quote(taken),
                    Cells.quote(rival),
                    column.name(),
                    Flags.column(column, rival),
                    Flags.column(column, taken)));
  }

  /** Returns a second column that says yes or no, unless the user has chosen between them. */
  @Nullable String rivalResponse() {
    if (preview.rows().stream().anyMatch(row -> row.header().isChosen(RESPONSE))) {
      return null;
    }
    String response = heading(RESPONSE);
    List<String> taken = response == null ? List.of() : preview.values(response);
    return namedLikeResponses().stream()
        .filter(name -> !name.equals(response))
        .filter(name -> holdsAnswers(name) && !preview.values(name).equals(taken))
        .findFirst()
        .orElse(null);
  }

  private void recognise(Column column, List<String> headings) {
    if (!preview.has(column) && !headings.isEmpty()) {
      recognised.put(column, headings.get(0));
    }
  }

  private @Nullable String heading(Column column) {
    return recognised.getOrDefault(column, preview.heading(column));
  }

  private boolean saysWhatWasShown() {
    return heading(ITEM) != null || heading(DIFFICULTY) != null;
  }

  private boolean holdsAnswers(String heading) {
    // Under a threshold every number is an answer, which tells nothing about a column.
    return preview.all(
        heading,
        codes.hasThreshold() && !RESPONSE.aliases().contains(Column.key(heading))
            ? Cells::isResponse
            : codes::understands);
  }

  /** PsychoPy scores each keyboard in a column such as key_resp.corr. */
  private List<String> namedLikeResponses() {
    List<String> named = new ArrayList<>(preview.aliasesOf(RESPONSE));
    preview.others().stream().filter(name -> name.matches("(?i).+\\.corr")).forEach(named::add);
    return named;
  }

  private List<String> otherIds() {
    return unused()
        .filter(name -> Column.key(name).endsWith("id") && preview.holdsOtherThanAnswers(name))
        .filter(name -> !OTHER_IDS.contains(Column.key(name)))
        .filter(name -> LogFile.VOCABULARY.all().noneMatch(c -> c.resembles(Column.key(name))))
        .filter(name -> !USER.aliases().contains(Column.key(name)))
        .toList();
  }

  private Stream<String> unused() {
    return preview.others().stream().filter(name -> !recognised.containsValue(name));
  }
}
