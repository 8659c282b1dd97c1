package io.fitq.faults;

import io.fitq.support.JavaProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/** A broker or a controller of a cluster, as a process. SIGTERM shuts it down in good order. */
public final class KafkaNode {
  private static final String SMALL_SEGMENT = Integer.toString(4 << 20);

  /** What all brokers of a run are told, be they one or three. */
  static final Map<String, String> BROKER_SETTINGS =
      Map.of(
          // A run may try shorter time-outs than Kafka allows by default.
          "group.min.session.timeout.ms", "1000",
          // A killed broker rereads its open segments, and a new coordinator all that is not
          // compacted. Both would otherwise take longer with each minute of the run.
          "log.segment.bytes", SMALL_SEGMENT,
          "offsets.topic.segment.bytes", SMALL_SEGMENT,
          "transaction.state.log.segment.bytes", SMALL_SEGMENT);

  private static final String CLUSTER_ID = "Zml0cS1mYXVsdC1ydW4tMQ";
  private static final String LOGS = "logs";

  private KafkaNode() {}

  /** Takes the node's properties, each as {@code key=value}. */
  public static void main(String[] args) throws Exception {
    Properties properties = new Properties();
    for (String property : args) {
      String[] parts = property.split("=", 2);
      properties.put(parts[0], parts[1]);
    }
    String logs = Path.of(LOGS).toAbsolutePath().toString();
    properties.put("log.dirs", logs);
    if (!Files.exists(Path.of(logs, "meta.properties"))) {
      new Formatter()
          .setPrintStream(System.out)
          .setNodeId(Integer.parseInt(properties.getProperty("node.id")))
          .setClusterId(CLUSTER_ID)
          .setControllerListenerName("CONTROLLER")
          .addDirectory(logs)
          .setMetadataLogDirectory(logs)
          .run();
    }
    KafkaRaftServer server =
        new KafkaRaftServer(KafkaConfig.fromProps(properties, false), Time.SYSTEM);
    Runtime.getRuntime().addShutdownHook(new Thread(server::shutdown));
    server.startup();
    System.out.println("ready");
    server.awaitShutdown();
  }

  static JavaProcess start(
      Path directory, List<String> jvmOptions, Map<String, String> properties) {
    List<String> args = properties.entrySet().stream().map(Object::toString).toList();
    return JavaProcess.start(directory, Map.of(), jvmOptions, KafkaNode.class.getName(), args);
  }
}
