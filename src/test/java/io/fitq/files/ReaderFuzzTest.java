package io.fitq.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.support.Fuzzer;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Any bytes give a result or a {@link BadFileException}, within the tests' small heap. */
class ReaderFuzzTest {
  private static final int ITERATIONS = Fuzzer.iterations(1000);

  private static final List<String> SEEDS =
      List.of(
          "user,type,difficulty,response,step\na,START,,,\n\"a\",,-1.5,yes,1\n",
          "sep=;\nTitle\nperson;i1;i2\r\n1;1;NA\r\n2;0;1\r\n",
          "\"a\" \"b\" \"c\" \"d\"\n\"x\" 1.5 0 0.2 1\n\"y\" 1 2e0 0 1\n",
          "id\ta1\td\tg\tu\tgroup\nq\t1,5\t-2\t0\t1\tverbs\n",
          "{\"user\":\"a\",\"item\":\"q\",\"response\":true,\"x\":[{}]}\n{\"id\":1,\"b\":0.5}\n",
          "[{\"id\":\"q\",\"a\":1,\"b\":-2}]",
          "user,item,response,time,candidates,exclude\na,q,1,2026-03-01T09:30:00Z,q|r,\"['s',7]\"\nb,r,0,2026-03-02 10:00,,[]\n",
          "{\"user\":\"a\",\"item\":\"q\",\"response\":1,\"answeredAt\":1700000000000,\"exclude\":[\"r\"]}\n",
          "user,threshold,slope,usable\na,0.5,2,yes\nb,NA,-1,no\n");

  private static final TimesNeeded TIMED = new TimesNeeded(trait -> true, ZoneOffset.UTC);

  private static final String[] PIECES =
      ("\"~,~;~\t~\n~\r~ ~{~}~[~]~:~\\~#~'~-~0~\0~\uFEFF~é~1e999~NaN~null~sep=~\\ud800~user~trait~a/b")
          .split("~");

  @Test
  void survivesDamagedFiles() {
    SplittableRandom random = new SplittableRandom(1);
    int accepted = 0;
    for (int i = 0; i < ITERATIONS; i++) {
      byte[] bytes = damaged(random);
      for (Runnable read : readers(bytes, random)) {
        try {
          read.run();
          accepted++;
        } catch (BadFileException e) {
          assertThat(e.getMessage()).matches("(?s)f(, line \\d+)?: .{5,600}");
        } catch (RuntimeException e) {
          throw new AssertionError("crashed on " + Arrays.toString(bytes), e);
        }
      }
    }
    assertThat(accepted)
        .as("files that were read to the end")
        .isBetween(ITERATIONS / 20, ITERATIONS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          user,item,response       | x
          user,item,response/a,"   | x
          user,item,response/a,q,1 | ,
          {"user":"                | x
          {"user":"a","            | x
          {"user":"a","x":         | [
          {"user":"a","response":  | 1
          """)
  void refusesARecordThatNeverEnds(String start, char filler) {
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return filler;
          }
        };
    InputStream opening =
        new ByteArrayInputStream(start.replace('/', '\n').getBytes(StandardCharsets.UTF_8));
    Source source =
        new Source(
            "f", () -> new SequenceInputStream(opening, endless), new ReadOptions(1), note -> {});
    assertThatThrownBy(() -> LogFile.read(source, "default", TimesNeeded.NOWHERE, entry -> {}))
        .isInstanceOf(BadFileException.class)
        .hasMessageStartingWith("f, line ");
  }

  private static List<Runnable> readers(byte[] bytes, SplittableRandom random) {
    return List.of(
        new Sample(bytes).with(random.nextBoolean() ? TIMED : TimesNeeded.NOWHERE)::log,
        random.nextInt(4) == 0
            ? () -> PeopleFile.read(new Sample(bytes).source())
            : new Sample(bytes)::bank);
  }

  private static byte[] damaged(SplittableRandom random) {
    StringBuilder text = new StringBuilder(SEEDS.get(random.nextInt(SEEDS.size())));
    for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
      int at = random.nextInt(text.length() + 1);
      String piece = random.nextInt(4) == 0 ? "" : PIECES[random.nextInt(PIECES.length)];
      text.replace(at, at + random.nextInt(3), piece);
    }
    byte[] bytes =
        text.toString()
            .getBytes(random.nextInt(8) == 0 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
    if (random.nextInt(4) == 0) {
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    }
    return random.nextInt(8) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
  }
}
