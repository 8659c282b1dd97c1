package io.fitq.files;

import java.util.List;

/** Every column that fitq reads, with its own names and the aliases that other tools write. */
final class Columns {
  // A log

  private static final String USER_ALIASES =
      """
      studentId anonStudentId learnerId participantId subjectId respondentId examineeId candidateId
      customerId memberId playerId workerId prolificPid uid pid student learner participant respondent
      examinee customer player subject subj username emailAddress email responseId idNumber id
      """;

  static final Column USER = Column.of("user", "userId", "person", "personId").or(USER_ALIASES);

  /** The user of a wide table, where each row is one. */
  static final Column ROW_OWNER =
      Column.called("user")
          .or("responseId respondentId " + USER_ALIASES + " sisId rowLabels name fullName");

  static final Column TRAIT = Column.of("trait");
  static final Column TYPE = Column.of("type");
  static final Column RESPONSE =
      Column.of("response")
          .or(
              """
              correct isCorrect answeredCorrectly correctness corr resp accuracy acc outcome success
              liked like clicked accepted bought purchased rating stars vote thumbs pRecall answer
              result score
              """);
  static final Column RATING = Column.of("rating");
  static final Column TIE = Column.of("tie");
  static final Column DIFFICULTY = Column.of("difficulty").or("price intensity dose");
  static final Column ITEM =
      Column.of("item", "itemId")
          .or(
              """
              questionId problemId exerciseId contentId taskId stimulusId lexemeId movieId productId
              itemName itemCode questionName problemName qid question problem exercise stimulus
              movie product
              """);
  static final Column VERSUS = Column.of("versus");
  static final Column TAGS = Column.of("tags");
  static final Column SESSION = Column.of("sessionId");
  static final Column STEP = Column.of("step");
  static final Column EVENT_ID = Column.of("eventId");
  static final Column EPSILON = Column.of("epsilon");
  static final Column DELTA = Column.of("delta");
  static final Column BUDGET = Column.of("budget");
  static final Column INITIAL_ESTIMATE = Column.of("initialEstimate");
  static final Column TIME = Column.of("answeredAt", "time", "timestamp");
  static final Column CANDIDATES = Column.of("candidates");
  static final Column EXCLUDE = Column.of("exclude");

  /** Any of these makes a table a long log. A wide one may have the others too. */
  static final List<Column> OF_EVENT =
      List.of(
          TYPE,
          RESPONSE,
          DIFFICULTY,
          ITEM,
          VERSUS,
          SESSION,
          STEP,
          EVENT_ID,
          EPSILON,
          DELTA,
          BUDGET,
          INITIAL_ESTIMATE);

  // A catalog

  static final Column ID =
      Column.of("id", "item", "itemId")
          .or(
              """
              questionId problemId exerciseId contentId componentId movieId productId qid itemName
              itemCode itemKey itemNo itemNr itemNumber questionNumber identifier
              """);

  /** The id in another tool's layout. Beside fitq's headings it is as often only a title. */
  static final Column LABEL = Column.called("id").or("name label question code");

  static final Column A =
      Column.of("a", "discrimination", "slope")
          .or("Dscrmn disc discr discrim aParam aPar paramA parA irtA B.Cat1.Dim1 z1");
  static final Column MIRT_A = Column.of("a1");
  static final Column B =
      Column.of("b", "difficulty")
          .or("Dffclt diff itemDifficulty bParam bPar paramB parB irtB b1 measure location");
  static final Column FLOOR =
      Column.of("c", "g", "guessing", "floor")
          .or("Gussng guess pseudoGuessing guessRate lowerAsymptote cParam cPar paramC parC irtC");
  static final Column CEILING = Column.of("u", "slipping", "ceiling").or("upperAsymptote");

  /** The ceiling beside a difficulty, as in catR; the intercept without one, as in mirt. */
  static final Column D = Column.of("d");

  /** Minus the difficulty times the slope. */
  static final Column INTERCEPT = Column.called("intercept").or("intercept");

  /** TAM's intercept, which has the sign of a difficulty. */
  static final Column XSI = Column.called("xsi").or("AXsi_.Cat1 xsi.item xsi");

  /** D, by which the row's slope is multiplied. */
  static final Column SCALE = Column.called("scale").or("scalingConstant scalingFactor");

  static final Column A_ERROR =
      Column.of("seA", "aSe", "seA1", "seSlope", "slopeSe", "seDiscrimination", "discriminationSe");
  static final Column B_ERROR =
      Column.of(
          "seB", "bSe", "seDifficulty", "difficultySe", "se", "stdErr", "standardError", "modlSe");
  static final Column GROUP = Column.of("group", "contentGroup");
  static final Column FEATURES = Column.of("features");
  static final Column VECTOR = Column.of("vector");
  static final Column VECTOR_ERROR = Column.of("seVector");

  // A table of people

  static final Column THRESHOLD = Column.of("threshold");
  static final Column SLOPE = Column.of("slope");
  static final Column USABLE = Column.of("usable");

  private Columns() {}
}
