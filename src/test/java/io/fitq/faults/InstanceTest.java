package io.fitq.faults;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InstanceTest {
  @TempDir Path directory;

  @Test
  void anInstanceThatExitsFailsEveryCheck() {
    Setup broken = Setup.SHIPPED.running(directory.resolve("missing.jar").toString());
    try (Instance instance = new Instance(directory, "instance", broken, "unused", List.of())) {
      assertThatThrownBy(instance::start).hasMessageContaining("exited before ready");
      assertThatThrownBy(instance::requireAlive).hasMessageContaining("an instance has exited");
      assertThatThrownBy(instance::stop).hasMessageContaining("exit code 1");
    }
  }
}
