package io.fitq.demo;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.Connection;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** The directory, and on someone's own cluster the topics, that a demo uses and then removes. */
public final class DemoScratch implements AutoCloseable {
  private final String prefix = "fitq-demo-" + UUID.randomUUID().toString().substring(0, 8);
  private final Path directory;
  private @Nullable Connection borrowed;

  public DemoScratch() {
    try {
      this.directory = Files.createTempDirectory("fitq-demo-");
    } catch (IOException e) {
      throw new UncheckedIOException("the demo needs a temporary directory: " + e, e);
    }
  }

  public Path directory() {
    return directory;
  }

  /** Returns a topic prefix and application id that no running service has. */
  public String prefix() {
    return prefix;
  }

  public void removeTopicsLater(Connection connection) {
    this.borrowed = connection;
  }

  @Override
  public void close() {
    try {
      Utils.delete(directory.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException("cannot remove " + directory + ": " + e, e);
    }
    if (borrowed != null) {
      try (Admin admin = borrowed.cluster().admin()) {
        borrowed.cluster().explained(() -> removeTopics(admin));
      }
    }
  }

  private List<String> removeTopics(Admin admin) {
    List<String> ours =
        Cluster.await(admin.listTopics().names()).stream()
            .filter(name -> name.startsWith(prefix))
            .toList();
    Cluster.await(admin.deleteTopics(ours).all());
    return ours;
  }
}
