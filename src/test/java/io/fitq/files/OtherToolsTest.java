package io.fitq.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.model.Item;
import io.fitq.selection.CatalogItem;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Made-up rows under the headings that other tools write. A tilde is a line break. */
class OtherToolsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        // Riiid, PsychoPy, jsPsych, py-irt, and a long log with a total.
        "row_id,user_id,content_id,user_answer,answered_correctly~0,ada,7,3,1~1,ada,8,2,0~2,bo,7,1,0",
        "stimulus,key_resp.keys,key_resp.corr,participant,~,space,,ada,~7,j,1,ada,~8,f,0,ada,~7,f,0,bo,",
        "[{'subject':'ada','stimulus':'Hello','rt':1},{'subject':'ada','stimulus':'7','correct':true},"
            + "{'subject':'ada','stimulus':'8','correct':false},{'subject':'bo','stimulus':'7','correct':false}]",
        "{'subject_id':'ada','responses':{'7':1,'8':0}}~{'subject_id':'bo','responses':{'7':0}}",
        "student,question,score~ada,7,1~ada,8,0~bo,7,0~Total,,1",
        // A pivot table, Google Forms with and without marks, SurveyMonkey and Canvas.
        "Sum of correct,Column Labels,,~Row Labels,7,8,Grand Total~ada,1,0,1~bo,0,,0~Grand Total,1,0,1",
        "user,7,8~ada,1,0~bo,0,~Mean,0.5,0~Min,0,0~Max,1,0",
        "ResponseId,Finished,7,8~Response ID,Finished,Type,Step~'{''ImportId'':''a''}',,,~ada,1,1,0~bo,1,0,",
        "Timestamp,Email Address,7,8~5/3/2024 9:00:00,ada,Yes,No~5/3/2024 9:01:00,bo,No,",
        "Timestamp,Username,Total score,7,7 [Score],7 [Feedback],8,8 [Score],8 [Feedback]"
            + "~x,ada,2.00 / 3,Paris,2.00 / 2,,Yes,0.00 / 1,~y,bo,0.00 / 3,Rome,0.00 / 2,,,-- / 1,",
        "Respondent ID,Collector ID,Start Date,IP Address,Email Address,7,8"
            + "~,,,,,Response,Response~ada,5,x,,,Yes,No~bo,5,y,,,No,",
        "name,id,sis_id,section,submitted,attempt,'7: Two~lines?',2.0,8: Prime?,1.0,n correct,score"
            + "~A,ada,1,S,x,1,4,2.0,9,0.0,1,2.0~B,bo,2,S,y,1,5,0.0,,,0,0.0"
      })
  void readsResponses(String lines) {
    assertThat(sample(lines).responses())
        .containsExactly("ada 7 true", "ada 8 false", "bo 7 false");
  }

  @Test
  void namesTheItemsOfAMatrixByBothHeaders() {
    assertThat(sample("Respondent ID,Collector ID,Like,~,,tea,milk~17,5,Yes,No").responses())
        .containsExactly("17 Like - tea true", "17 Like - milk false");
  }

  @Test
  void takesFullMarksAsAYesAndAsksAboutPartialOnes() {
    String header = "Email address,Q. 1 /2.00,Q. 2 /0.50~";
    assertThat(sample(header + "a,2.00,0.50").responses()).allMatch(each -> each.endsWith("true"));
    assertThatThrownBy(sample(header + "a,1.00,0.50")::log).hasMessageContaining("--yes-from");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          user,correct,question,name,total~ada,1,0,1,0    | ada correct true/ada question false/ada name true/ada total false
          student,subject~1,0                              | 1 student true/1 subject false
          user,difficulty,question_id,response~ada,2,q,1   | ada 2.0 true
          user,type,price,response~ada,,42,1               | ada 42.0 true
          user,type,step,question,response~ada,,1,Hot?,1   | ada null true
          user,q1,q2~Sum,1,0                               | Sum q1 true/Sum q2 false
          user,q1,q2~Max,1,0                               | Max q1 true/Max q2 false
          user,q1,q2~ada,1,~ada,,0                         | ada q1 true/ada q2 false
          """)
  void keepsTheMeaningOfALogThatWasReadRightly(String lines, String responses) {
    assertThat(sample(lines).responses()).containsExactly(responses.split("/"));
  }

  @Test
  void refusesAnIdThatOnlyCountsRows() {
    assertThatThrownBy(sample("id,who,item,response~1,ada,q,1~2,ada,r,0")::log)
        .hasMessageContainingAll("may only name the rows", "'who' ('ada')");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        // ltm's intercepts, TAM's two tables, py-irt's names, and a data frame of pandas.
        ",(Intercept),z1~q,-1,2~r,1.5,1.5",
        "item,N,M,xsi.item,AXsi_.Cat1,B.Cat1.Dim1~q,90,0.4,1,1,2~r,90,0.7,-1.5,-1.5,1.5",
        "item,alpha,beta~q,2,0.5~r,1.5,-1",
        "Dffclt,Dscrmn,~0.5,2,q~-1,1.5,r",
        "name,disc,diff~q,2,0.5~r,1.5,-1",
        "PuzzleId,a,b~q,2,0.5~r,1.5,-1",
        ",question_id,a,b~0,q,2,0.5~1,r,1.5,-1",
        "id,a,b,d,D~q,1,0.5,1,2~r,1.5,-1,1,1"
      })
  void readsACatalog(String lines) {
    assertThat(sample(lines).bank())
        .containsExactly(
            new CatalogItem("q", Item.of(2, 0.5), null),
            new CatalogItem("r", Item.of(1.5, -1), null));
  }

  @Test
  void readsWinstepsAsTheRaschModelThatItFits() {
    Sample sample =
        sample(
            "; ITEM  Spring test~;ENTRY,MEASURE,ST,MODLSE,DISCRM,LOWER,NAME"
                + "~1,.50,1,.11,1.2,.1,q~2,-1.00,1,.12,.8,.0,r");
    assertThat(sample.bank())
        .containsExactly(
            new CatalogItem("q", Item.of(1, 0.5), null),
            new CatalogItem("r", Item.of(1, -1), null));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          id,beta~q,1                    | --column b=HEADING
          id,b,guess~q,1,#REF!~r,1,0.2   | 'guess' must be a number
          id,a,b1,b2~q,1,0,1             | a third answer
          id,a,b,d~q,1,0,2.5             | --ignore-columns d
          id,a,b,Rate~q,1,0,0.25         | --column c=HEADING
          id,b,chance level~q,0,25%      | a floor of 0
          id,b,Steigung~q,0,0.2~r,1,1.4  | --column a=HEADING
          id,a,b,max~q,1,0,0.95          | a ceiling of 1
          id,b,slipping~q,0,0.05         | the chance of a slip
          """)
  void refusesACatalogThatIsInDoubt(String lines, String message) {
    assertThatThrownBy(sample(lines)::bank).hasMessageContaining(message);
  }

  @Test
  void keepsTheWordsOfAVocabularyTest() {
    Sample sample = sample("id,b~apple,-1~mean,0.5~total,0.3~zeal,2");
    assertThat(sample.bank().stream().map(CatalogItem::id))
        .containsExactly("apple", "mean", "total", "zeal");
    assertThat(sample.notes).anyMatch(note -> note.matches(".*'total'.*--skip-lines 4"));
    assertThatThrownBy(sample("word,b~apple,-1~zeal,2~total,0.3")::bank)
        .hasMessageContaining("--column id=HEADING");
  }

  @Test
  void asksAboutASummaryAtEitherEndOfACatalogOfWords() {
    String summaries = "Average,1.75,-0.25~SD,0.35,1.06~Max,2,0.5~";
    assertThatThrownBy(sample("id,a,b~q,2,0.5~r,1.5,-1~" + summaries)::bank)
        .hasMessageContaining("--skip-lines 4");
    assertThatThrownBy(sample("id,a,b~" + summaries + "q,2,0.5")::bank)
        .hasMessageContaining("--skip-lines 2");
    assertThat(sample("id,a,b~q1,2,0.5~q2,1.5,-1~" + summaries).bank()).hasSize(2);
  }

  @Test
  void readsBackItsOwnItemsWhateverTheyAreCalled() {
    List<String> ids = List.of("#1", "q2", "Grand Total", "'sum", "Total");
    StringWriter text = new StringWriter();
    CsvOutput csv = new CsvOutput(text, List.of("id", "a", "b", "se_a", "se_b", "answers"));
    ids.forEach(id -> csv.row(id, null, null, null, null, 0));
    Sample sample = new Sample(text.toString());
    assertThat(BankFile.listed(sample.source(), 1, () -> true).stream().map(item -> item.id()))
        .isEqualTo(ids);
    assertThat(sample.notes).isEmpty();
  }

  private static Sample sample(String lines) {
    return new Sample(lines.replace('~', '\n').replace('\'', '"'));
  }
}
