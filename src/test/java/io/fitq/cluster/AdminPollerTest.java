package io.fitq.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class AdminPollerTest {
  @Test
  void asksAgainAfterAQuestionThatThrows() throws IOException, InterruptedException {
    CountDownLatch asked = new CountDownLatch(2);
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Cluster cluster =
          new Cluster(Map.of("bootstrap.servers", "127.0.0.1:" + silent.getLocalPort()));
      AdminPoller poller =
          new AdminPoller(
              cluster,
              "test-poller",
              Duration.ofMillis(1),
              admin -> {
                asked.countDown();
                if (asked.getCount() == 1) {
                  throw new IllegalStateException("planted");
                }
              });
      try (poller) {
        assertThat(asked.await(1, TimeUnit.MINUTES)).isTrue();
      }
    }
  }
}
