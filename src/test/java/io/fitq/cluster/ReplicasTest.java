package io.fitq.cluster;

import static org.apache.kafka.common.KafkaFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Constructor;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.CreateTopicsResult;
import org.apache.kafka.clients.admin.DescribeClusterResult;
import org.apache.kafka.clients.admin.DescribeTopicsResult;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.internals.KafkaFutureImpl;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The replicas that a new topic gets, from a mock of a cluster. */
class ReplicasTest {
  private static final String IN_SYNC = "min.insync.replicas";

  /** The replicas and the min.insync.replicas of the topic, once it exists. */
  private String made;

  @ParameterizedTest
  @CsvSource({
    // brokers, their defaults, the most that their policy allows, replicationFactor, the result
    "1, 1, 1, 9,  , 1/1",
    "2, 1, 1, 9,  , 2/1",
    "3, 1, 1, 9,  , 3/2",
    "7, 1, 1, 9,  , 3/2",
    "7, 3, 1, 9,  , 3/2",
    "7, 5, 3, 9,  , 5/3",
    "7, 1, 1, 2,  , 2/1",
    "7, 1, 1, 9, 1, 1/1",
    "7, 1, 1, 9, 4, 4/2",
  })
  void upToThreeWithTwoInSync(
      int brokers, int replicas, int inSync, int allowed, Integer chosen, String expected) {
    Object cluster =
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Admin.class},
            (proxy, method, args) ->
                switch (method.getName()) {
                  case "describeCluster" -> describeCluster(brokers);
                  case "describeTopics" -> describeTopic();
                  case "createTopics" -> create(args, replicas, inSync, allowed);
                  default -> null;
                });
    try (TopicAdmin admin = new TopicAdmin(new Cluster(Map.of()), (Admin) cluster)) {
      admin.ensure(List.of(ErasableTopic.spec("t", 1, chosen, Map.of())));
    }
    assertThat(made).isEqualTo(expected);
  }

  private CreateTopicsResult create(Object[] args, int replicas, int inSync, int allowed) {
    NewTopic topic = (NewTopic) ((Collection<?>) args[0]).iterator().next();
    int count = topic.replicationFactor() > 0 ? topic.replicationFactor() : replicas;
    String least = topic.configs().getOrDefault(IN_SYNC, Integer.toString(inSync));
    if (count > allowed) {
      return new CreateTopicsResult(Map.of("t", failed(new PolicyViolationException("no")))) {};
    }
    if (args.length == 1 || !((CreateTopicsOptions) args[1]).shouldValidateOnly()) {
      made = count + "/" + least;
    }
    Config config = new Config(List.of(new ConfigEntry(IN_SYNC, least)));
    var facts = new CreateTopicsResult.TopicMetadataAndConfig(Uuid.ZERO_UUID, 1, count, config);
    return new CreateTopicsResult(Map.of("t", completedFuture(facts))) {};
  }

  private DescribeTopicsResult describeTopic() {
    KafkaFuture<TopicDescription> topic =
        made == null
            ? failed(new UnknownTopicOrPartitionException())
            : completedFuture(new TopicDescription("t", false, List.of()));
    return new DescribeTopicsResult(null, Map.of("t", topic)) {};
  }

  private static Object describeCluster(int brokers) throws ReflectiveOperationException {
    Constructor<?> result = DescribeClusterResult.class.getDeclaredConstructors()[0];
    result.setAccessible(true);
    Object[] parts = new Object[result.getParameterCount()];
    parts[0] = completedFuture(Collections.nCopies(brokers, Node.noNode()));
    return result.newInstance(parts);
  }

  private static <T> KafkaFuture<T> failed(RuntimeException cause) {
    KafkaFutureImpl<T> future = new KafkaFutureImpl<>();
    future.completeExceptionally(cause);
    return future;
  }
}
