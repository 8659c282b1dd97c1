package io.fitq.streams;

import io.fitq.streams.runtime.TimeOut;
import io.fitq.streams.runtime.TimeOut.Call;
import io.fitq.streams.runtime.TimeOut.When;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A few of the cases that {@code src/test/harness time-outs} runs. */
class TimeOutsIT {
  @Test
  void everyEventHasOneOutputAndNoInstanceStops(@TempDir Path directory) {
    new TimeOutSeries(100, 1)
        .run(
            directory,
            List.of(
                new TimeOut(Call.SEND_OFFSETS, When.BEFORE),
                new TimeOut(Call.SEND_OFFSETS, When.AFTER),
                new TimeOut(Call.COMMIT, When.AFTER),
                new TimeOut(Call.SEND, When.AFTER)));
  }
}
