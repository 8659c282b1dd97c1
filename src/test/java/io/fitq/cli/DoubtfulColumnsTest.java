package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Columns that could be read in two ways. A ~ stands for a line break. */
class DoubtfulColumnsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          componentid,a,b~2,1,0~1,1,1~1,1,2 | user,item,response~a,1,1                           |              | is also on line 3
          id,a,b~1,1,0~2,1,1                | username,subject,question_id,correct~a,m,1,1~a,m,2,0~b,m,1,0 |    | could be the user
          id,a,b~1,1,0~2,1,1                | id,account,item,response~x,a,1,1~y,a,2,0~z,b,1,0   |              | may only name the rows
          id,a,b~1,1,0~2,1,1                | user,response,tenant_id~a,1,t1~a,0,t1              |              | does not say what was shown
          id,a,b~price,1,0~taste,1,1~like,1,1 | user,price,taste,like~a,5,2,4~b,3,4,1            | --yes-from 4 | a wide table of 3 items
          """)
  void theReadingIsNeverSilent(
      String bank, String log, String flags, String said, @TempDir Path directory) {
    Terminal terminal = new Terminal(directory);
    terminal.write("bank", bank.replace('~', '\n'));
    terminal.write("log", log.replace('~', '\n'));

    terminal.run("score @log --bank @bank" + (flags == null ? "" : " " + flags));

    assertThat(terminal.err).contains(said);
  }
}
