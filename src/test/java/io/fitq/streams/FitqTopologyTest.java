package io.fitq.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.cluster.ErasableTopic;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.StreamsBuilder;
import org.junit.jupiter.api.Test;

class FitqTopologyTest {
  @Test
  void theStarTraitServesTheDefaultOneAsInTheService() {
    FitqTopology.Builder builder = FitqTopology.builder(Map.of());
    assertThat(builder.traits().find("default")).isSameAs(Settings.defaults());
    Settings any = Settings.builder().set(Setting.EPSILON, 0.3).build();
    assertThat(builder.trait("*", any).traits().find("default")).isSameAs(any);
  }

  /** Streams numbers what a host leaves unnamed, and another number is another, empty store. */
  @Test
  void aHostsUnnamedStoreHasTheNameThatItHadBesideTheRelease() {
    StreamsBuilder builder = new StreamsBuilder();
    ErasableTopic changelog = new ErasableTopic(Map.of(), Duration.ofMinutes(10));
    SessionTopology.addTo(
        builder, Driver.shared(() -> 0, new Observer() {}), 0, 1, changelog, List.of(), null);
    builder.stream("own").groupByKey().count();

    assertThat(builder.build().describe().toString())
        .contains("KSTREAM-AGGREGATE-STATE-STORE-0000000009");
  }
}
