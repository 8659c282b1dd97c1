package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyCommandsTest {
  private static final String HEADER = "user,difficulty,response\n";

  private Terminal fitq;

  @BeforeEach
  void open(@TempDir Path directory) {
    fitq = new Terminal(directory);
  }

  @Test
  void scoreTakesFirstAnswersInAnyOrderOfThePeople() throws IOException {
    List<String> people = people(price -> 500 - 10 * price);
    fitq.write("sorted.csv", HEADER + String.join("", people));
    Collections.shuffle(people, new Random(1));
    fitq.write("shuffled.csv", HEADER + String.join("", people));

    JsonNode found = fitq.json("score @sorted.csv --rule crowd --epsilon 10");
    assertThat(fitq.err)
        .contains("assigned at random", "after a person's first, which are left out: 2000");
    assertThat(found.get("outcome").asText()).isEqualTo("CERTIFIED");
    assertThat(found.get("levels").findValuesAsText("yes"))
        .containsExactly("400", "300", "200", "100");
    assertThat(fitq.json("score @shuffled.csv --rule crowd --epsilon 10")).isEqualTo(found);
    assertThat(fitq.output("score @sorted.csv --rule crowd --epsilon 1"))
        .contains("Not certified. The difficulty at which 50% say yes lies between 20 and 30.");
    assertThat(
            fitq.output("score @sorted.csv --rule crowd --goal revenue --cost 15 --tolerance 0.5"))
        .containsPattern("CERTIFIED: (30|40) earns within 50% of the best");
  }

  @Test
  void scoreSaysWhenTheShareRunsTheOtherWay() {
    fitq.write("rising.csv", HEADER + String.join("", people(price -> 10 * price)));
    assertThat(fitq.output("score @rising.csv --rule crowd --epsilon 10"))
        .contains("WRONG_DIRECTION");
    assertThat(fitq.output("score @rising.csv --rule crowd --epsilon 10 --direction rising"))
        .contains("CERTIFIED: 25. The difficulty at which 50% say yes lies between 20 and 30.");
  }

  @Test
  void planShowsWhatOpenQuestionsCost() throws IOException {
    JsonNode rows =
        fitq.json("plan --rule crowd --range 0,100 --epsilon 10 --spacing 5 --runs 20")
            .get("studies");
    assertThat(rows.findValuesAsText("open")).containsExactly("0", "100", "1000");
    assertThat(rows.findValues("medianPeople")).map(JsonNode::asInt).isSorted();
  }

  @Test
  void simulateTakesTheMeanCurveOfAFile() throws IOException {
    fitq.write("people.csv", "threshold,slope\n150,1\n160,1\n50,1\n");
    JsonNode study =
        fitq.json("simulate --rule crowd --range 0,100 --epsilon 10 --people @people.csv --runs 5");
    assertThat(study.at("/studies/0/outcomes").toString()).isEqualTo("{\"OUT_OF_RANGE\":5}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          score @items.csv --rule crowd        | needs the difficulty that was shown
          plan --rule crowd --questions 100    | --questions does not work with rule crowd
          simulate --rule crowd --drift 1      | need a second question
          simulate --rule crowd --open=-1      | --open must be from 0
          simulate --open 5                    | add --rule crowd
          simulate --rule crowd --watch-interval | does not work with rule crowd
          """)
  void whatAStudyCannotUseIsRefused(String command, String message) {
    fitq.write("items.csv", "user,item,response\na,i,1\nb,i,0\n");
    assertThat(fitq.run(command)).isEqualTo(2);
    assertThat(fitq.err).contains(message);
  }

  /** Returns the rows of 500 people for each of four prices, who all accept a second one. */
  private static List<String> people(IntUnaryOperator yeses) {
    List<String> people = new ArrayList<>();
    for (int price = 10; price <= 40; price += 10) {
      for (int person = 0; person < 500; person++) {
        String user = "p" + people.size();
        int yes = person < yeses.applyAsInt(price) ? 1 : 0;
        people.add("%s,%d,%d\n%s,99,1\n".formatted(user, price, yes, user));
      }
    }
    return people;
  }
}
