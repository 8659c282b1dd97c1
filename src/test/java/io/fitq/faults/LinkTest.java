package io.fitq.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import org.junit.jupiter.api.Test;

class LinkTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  @Test
  void aCutHoldsBytesBackAndAResetEndsTheConnection() throws IOException {
    try (ServerSocket server = new ServerSocket(0, 1, LOOPBACK);
        Link link = new Link(server.getLocalPort());
        Socket near = new Socket(LOOPBACK, link.port());
        Socket far = server.accept()) {
      assertThat(link.cut(false)).isTrue();
      near.getOutputStream().write(7);
      far.setSoTimeout(100);
      assertThatThrownBy(() -> far.getInputStream().read())
          .isInstanceOf(SocketTimeoutException.class);

      link.mend();
      far.setSoTimeout(60_000);
      assertThat(far.getInputStream().read()).isEqualTo(7);

      link.cut(true);
      assertThat(far.getInputStream().read()).isEqualTo(-1);
      assertThat(link.cut(true)).as("has a connection").isFalse();
    }
  }
}
