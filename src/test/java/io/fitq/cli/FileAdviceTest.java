package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A file in doubt is refused without a guess, and the right flags then give the right result. */
class FileAdviceTest {
  private static final String SCORE = "score @log --bank @bank";

  private Terminal terminal;
  private String expected;

  @BeforeEach
  void scorePlainFiles(@TempDir Path directory) {
    terminal = new Terminal(directory);
    write("bank", "id,a,b,c~q1,1.5,-1,0.2~q2,0.8,0.5,0.1~q3,2,1,0.25");
    write("log", "user,q1,q2,q3~ada,1,0,~bo,1,1,0");
    expected = terminal.output(SCORE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "user_id,problem_id,correct,type~ada,q1,1,x~ada,q2,0,x~bo,q1,1,x~bo,q2,1,x~bo,q3,0,x",
        "p_recall,delta,user_id,lexeme_id~1,7,ada,q1~0,8,ada,q2~1,7,bo,q1~1,9,bo,q2~0,7,bo,q3",
        "user,item,response,step~ada,q1,1,1~ada,q2,0,2~bo,q1,1,1~bo,q2,1,2~bo,q3,0,3",
        "user,item,response,step~ada,q1,1,0~ada,q2,0,1~bo,q1,1,0~bo,q2,1,1~bo,q3,0,2",
        "user,item,response~ada,q1,1~ada,q2,0~,,1~bo,q1,1~bo,q2,1~bo,q3,0"
      })
  void curesALog(String lines) {
    write("log", lines);
    assertThat(terminal.run(SCORE)).as(terminal.err).isEqualTo(2);
    String refusal = terminal.err;
    assertThat(terminal.output(SCORE + terminal.advice())).as(refusal).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          id,Trennschärfe,b,c~q1,1.5,-1,0.2~q2,0.8,0.5,0.1~q3,2,1,0.25 | a         | Trennschärfe
          id,a,b,Rate-WS~q1,1.5,-1,0.2~q2,0.8,0.5,0.1~q3,2,1,0.25      | c         | Rate-WS
          Aufgabe Nr.,a,b,c~q1,1.5,-1,0.2~q2,0.8,0.5,0.1~q3,2,1,0.25   | id        | AufgabeNr
          id,a,d,c~q1,1.5,1.5,0.2~q2,0.8,-0.4,0.1~q3,2,-2,0.25         | intercept | d
          id,a,b,guesing~q1,1.5,-1,0.2~q2,0.8,0.5,0.1~q3,2,1,0.25      | c         | guesing
          """)
  void asksWhichColumnOfACatalogIsWhich(String lines, String column, String heading) {
    write("bank", lines);
    assertThat(terminal.run(SCORE)).isEqualTo(2);
    assertThat(terminal.err).contains("--column " + column + "=HEADING", "the columns are");
    assertThat(terminal.output(SCORE + " --column " + column + "=" + heading)).isEqualTo(expected);
    assertThat(terminal.err).doesNotContain("warning");
  }

  @Test
  void curesACatalogWithAnUnlabelledSum() {
    write("bank", "id,a,b,c~q1,1.5,-1,0.2~q2,0.8,0.5,0.1~q3,2,1,0.25~,4.3,0.5,0.55");
    assertThat(terminal.run(SCORE)).isEqualTo(2);
    assertThat(terminal.output(SCORE + terminal.advice())).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          user,itme,response~ada,q1,1~ada,q2,0~bo,q1,1~bo,q2,1~bo,q3,0 | --column item=itme
          user,person,item,response~ada,A,q1,1~ada,A,q2,0~bo,B,q1,1~bo,B,q2,1~bo,B,q3,0 | --column user=user
          user,item,response,correct~ada,q1,j,1~ada,q2,f,0~bo,q1,f,1~bo,q2,j,1~bo,q3,j,0 | --column response=correct
          user,item,liked,clicked~ada,q1,1,1~ada,q2,0,1~bo,q1,1,1~bo,q2,1,0~bo,q3,0,1 | --column response=liked
          user,q1,q2,q3~ada,1,0,-99~bo,1,1,0 | --missing -99
          user,q1,q2,q3~ada,1,0,9~bo,1,1,0 | --missing 9
          user,q1,q2,q3~ada,1,0,not reached~bo,1,1,0 | --missing 'not reached'
          user,q1,q2,q3~who,first,second,third~ada,1,0,~bo,1,1,0~cy,,, | --skip-lines 2
          user,age,q1,q2,q3~ada,31,1,0,~bo,45,1,1,0 | --ignore-columns age
          Teilnehmer,q1,q2,q3~ada,1,0,~bo,1,1,0 | --column user=Teilnehmer
          Kennung,Alter,Ort,fertig,q1,q2,q3~ada,31,Ulm,1,1,0,~bo,45,Hof,1,1,1,0 | --column user=Kennung --item-columns q#
          user,flagged,q1,q2,q3,step~ada,,1,0,,intro~bo,,1,1,0,end | --item-columns q#
          user,q1,q2,q3~ada,up,down,~bo,up,up,down | --yes up --no down
          user,q1,q2,q3~ada,1,-1,~bo,1,1,-1 | --no -1
          user,q1,q2,q3~ada,1,2,~bo,1,1,2 | --no 2
          user,q1,q2,q3~ada,5,1,-99~bo,4,5,3 | --yes-from 4 --missing -99
          user,q1,q2,q3~ada,Right,Wrong,-9~bo,right,RIGHT,wrong | --yes right --no wrong --missing -9
          user;q1;q2;q3~ada;Yes, often;No, never;~bo;Yes, often;Yes, often;No, never | --yes 'Yes, often' --no 'No, never'
          timestamp,task_id,who,ok~5,q1,ada,1~6,q2,ada,0~7,q1,bo,1~8,q2,bo,1~9,q3,bo,0 | --column user=who --column item=task_id --column response=ok
          ts,who,dish,ok~2025-06-01 12:00,ada,q1,1~2025-06-02,ada,q2,0~2025-06-03,bo,q1,1~2025-06-04,bo,q2,1~2025-06-05,bo,q3,0 | --column user=who --column item=dish --column response=ok
          who,what,ok~ada,q1,1~ada,q2,0~bo,q1,1~bo,q2,1~bo,q3,0 | --column user=who --column item=what --column response=ok
          who,item,response~ada,q1,1~ada,q2,0~bo,q1,1~bo,q2,1~bo,q3,0 | --column user=who
          user,item,ok~ada,q1,1~ada,q2,0~bo,q1,1~bo,q2,1~bo,q3,0 | --column response=ok
          user,thing,response~ada,q1,1~ada,q2,0~bo,q1,1~bo,q2,1~bo,q3,0 | --column item=thing
          userId,movieId,rating,timestamp~ada,q1,5,9~ada,q2,0.5,9~bo,q1,4,9~bo,q2,4.5,9~bo,q3,3,9 | --yes-from 4
          ada,q1,1~ada,q2,0~bo,q1,1~bo,q2,1~bo,q3,0 | --column user=1 --column item=2 --column response=3
          ada::q1::5::7~ada::q2::1::8~bo::q1::4::9~bo::q2::4::9~bo::q3::3::9 | --column user=1 --column item=2 --column response=3 --yes-from 4
          """)
  void asksWhatALogMeansAndSuggestsNoGuess(String lines, String flags) {
    write("log", lines);
    assertThat(terminal.run(SCORE)).as(terminal.err).isEqualTo(2);
    assertThat(terminal.err)
        .containsPattern("the columns are '.*' \\('")
        .doesNotContain("as in --");
    assertThat(terminal.output(SCORE + " " + flags)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          34,116,3,1700000000~30,115,5,1700000600 | no header
          who,film,stars~34,116,3~30,115,5        | column 'film' does not look like
          """)
  void underAThresholdIdsAndTimesAreNoRatings(String lines, String cause) {
    write("log", lines);
    assertThat(terminal.run("evaluate @log --learn-items --yes-from 4")).isEqualTo(2);
    assertThat(terminal.err).contains(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"user,item,score~a,q1,\"1,200\"~a,q2,300", "user;item;score~a;q1;1.200~a;q2;300"})
  void aRatingThatMayHaveThousandsIsRefused(String lines) {
    write("log", lines);
    assertThat(terminal.run(SCORE + " --yes-from 600")).isEqualTo(2);
    assertThat(terminal.err).contains("mark thousands");
  }

  @Test
  void refusesToNumberItemsThatAColumnNumbersOtherwise() {
    write("bank", "Nr,a,b,c~3,2,1,0.25~1,1.5,-1,0.2~2,0.8,0.5,0.1");
    write("log", "user,item,response~ada,1,1~ada,2,0~bo,1,1~bo,2,1~bo,3,0");
    assertThat(terminal.run(SCORE)).isEqualTo(2);
    assertThat(terminal.output(SCORE + " --column id=Nr")).isEqualTo(expected);
  }

  @Test
  void appliesEachFlagToTheFileThatItFits() {
    write("bank", "old~name,a,level,c~q1,1.5,-1,0.2~q2,0.8,0.5,0.1~q3,2,1,0.25~q4,x,x,x");
    write(
        "log",
        "name,level,task,ok,phase~ada,9,q1,1,test~ada,9,q2,0,test~ada,9,q3,1,practice 1~junk,,,7,"
            + "~bo,9,q1,1,test~bo,9,q2,1,test~bo,9,q3,0,test");
    assertThat(
            terminal.output(
                SCORE
                    + " --column user=name --column id=name --column item=task --column response=OK"
                    + " --column bank:difficulty=level --skip-lines 5,bank:6"
                    + " --skip-rows phase=practice*"))
        .isEqualTo(expected);
  }

  @Test
  void picksItemsByPatternAndSaysWhoMightBeNamed() {
    write("log", "code,type,done,q1,q2,q3~ada,x,1,1,0,~bo,x,1,1,1,0");
    assertThat(terminal.run(SCORE + " --item-columns Q#")).isEqualTo(2);
    assertThat(terminal.output(SCORE + " --item-columns Q# --column user=code"))
        .isEqualTo(expected);
  }

  @Test
  void matchesHeadingsToTheCatalogInAnyLetterCase() {
    write("log", "USER,Q1,Q2,Q3~ada,1,0,~bo,1,1,0");
    assertThat(terminal.output(SCORE)).isEqualTo(expected);
  }

  @Test
  void readsAnItemThatIsNamedLikeAFieldOfAnEvent() {
    write("bank", "id,a,b,c~correct,1.5,-1,0.2~type,0.8,0.5,0.1~q3,2,1,0.25");
    write("log", "user,correct,type,q3~ada,1,0,~bo,1,1,0");
    assertThat(terminal.run(SCORE)).isEqualTo(2);
    assertThat(terminal.output(SCORE + terminal.advice())).isEqualTo(expected);
  }

  @Test
  void asksAboutAMissingCodeBelowAThreshold() {
    write("log", "user,q1,q2,q3~ada,5,1,-99~bo,4,5,3");
    assertThat(terminal.run(SCORE + " --yes-from 4")).isEqualTo(2);
    assertThat(terminal.output(SCORE + " --yes-from 4" + terminal.advice())).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          score @log --bank @bank --column user=nobody   | user=nobody fits no column
          score @log --bank @bank --column floor=gues    | floor=gues fits no column
          score @log --column student=user               | fitq's name before the =
          score @log --column user                       | must look like user=student
          score @log --skip-rows 2                       | --skip-lines takes line numbers
          score @log --skip-rows state=draft             | state=draft fits no column
          score @log --skip-lines 3-2                    | a range such as 2-3
          score @log --skip-lines bank:2                 | does not read
          score @log --item-columns z*                   | 'z*' fits no column
          score @log --yes 1 --missing 1.0               | only one of
          score @log --yes 2                             | must be an answer, but is '1'
          plan --bank @bank --yes up                     | apply to responses
          plan --bank @bank --column user=id             | this kind of file has no 'user'
          simulate --bank @bank --missing 0.5           | line 3: column 'b' must be a number
          send @log --column user=nobody                 | fits no column
          """)
  void refusesAFlagThatWouldDoNothing(String command, String message) {
    assertThat(terminal.run(command)).as(terminal.err).isEqualTo(2);
    assertThat(terminal.err).contains(message);
  }

  private void write(String name, String lines) {
    terminal.write(name, lines.replace('~', '\n'));
  }
}
