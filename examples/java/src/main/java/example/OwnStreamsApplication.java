package example;

import io.fitq.session.Rule;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.streams.FitqTopology;
import io.fitq.wire.Format;
import java.util.Properties;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;

/** Serves fitq's topics from a Streams application of your own. Arguments: servers, prefix. */
public final class OwnStreamsApplication {
  private OwnStreamsApplication() {}

  public static void main(String[] args) {
    String prefix = args.length > 1 ? args[1] : "fitq";
    Properties properties = new Properties();
    properties.putAll(FitqTopology.recommendedProperties());
    properties.put("bootstrap.servers", args.length > 0 ? args[0] : "127.0.0.1:9092");
    properties.put("application.id", prefix + "-example");

    FitqTopology fitq =
        FitqTopology.builder(properties)
            .topicPrefix(prefix)
            .format(Format.AVRO)
            .trait("default", Settings.builder().set(Setting.RULE, Rule.SHARP).build())
            .connect();
    // Your own sources and processors go on the same builder.
    StreamsBuilder builder = new StreamsBuilder();
    fitq.addTo(builder);

    KafkaStreams streams = new KafkaStreams(builder.build(), properties);
    // Without this, a long outage of the broker could stop the application for good.
    streams.setUncaughtExceptionHandler(fitq.exceptionHandler());
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  fitq.close();
                  streams.close();
                }));
    streams.start();
    System.out.println("ready");
  }
}
