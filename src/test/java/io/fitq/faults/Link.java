package io.fitq.faults;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A proxy to one port on loopback, which can be cut. */
final class Link implements AutoCloseable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final ServerSocket entrance;
  private final int target;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private boolean cut;

  Link(int target) {
    this.target = target;
    try {
      this.entrance = new ServerSocket(0, 200, LOOPBACK);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    inBackground(this::accept);
  }

  int port() {
    return entrance.getLocalPort();
  }

  /**
   * Lets no byte pass. What is sent meanwhile arrives once the link is mended, as over TCP, even if
   * its sender has given up.
   *
   * @param reset whether to break the present connections too, which loses what is on its way
   * @return whether it had a connection
   */
  synchronized boolean cut(boolean reset) {
    cut = true;
    boolean inUse = !sockets.isEmpty();
    if (reset) {
      sockets.forEach(this::drop);
    }
    return inUse;
  }

  synchronized void mend() {
    cut = false;
    notifyAll();
  }

  @Override
  public void close() {
    try {
      entrance.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    sockets.forEach(this::drop);
    mend();
  }

  private void accept() {
    try {
      while (true) {
        Socket near = entrance.accept();
        sockets.add(near);
        inBackground(() -> connect(near));
      }
    } catch (IOException e) {
      // The link was closed.
    }
  }

  private void connect(Socket near) {
    try {
      awaitMended();
      Socket far = new Socket(LOOPBACK, target);
      sockets.add(far);
      inBackground(() -> carry(far, near));
      carry(near, far);
    } catch (IOException | InterruptedException e) {
      drop(near);
    }
  }

  private void carry(Socket from, Socket to) {
    byte[] buffer = new byte[1 << 16];
    try {
      to.setTcpNoDelay(true);
      InputStream in = from.getInputStream();
      OutputStream out = to.getOutputStream();
      for (int size = 0; size >= 0; ) {
        out.write(buffer, 0, size);
        size = in.read(buffer);
        awaitMended();
      }
    } catch (IOException | InterruptedException e) {
      // One end has gone, which the other learns below.
    }
    drop(from);
    drop(to);
  }

  private synchronized void awaitMended() throws InterruptedException {
    while (cut) {
      wait();
    }
  }

  private void drop(Socket socket) {
    sockets.remove(socket);
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void inBackground(Runnable task) {
    Thread thread = new Thread(task, "link");
    thread.setDaemon(true);
    thread.start();
  }
}
