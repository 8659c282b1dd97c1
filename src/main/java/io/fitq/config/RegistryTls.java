package io.fitq.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.fitq.session.InvalidSettingException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;

/** The TLS context for the schema registry, where the JDK's default will not do. */
final class RegistryTls {
  private RegistryTls() {}

  static Optional<SSLContext> of(Config config) {
    Optional<Path> truststore = config.find(ServiceSetting.REGISTRY_TRUSTSTORE);
    Optional<Path> keystore = config.find(ServiceSetting.REGISTRY_KEYSTORE);
    if (truststore.isEmpty() && keystore.isEmpty()) {
      return Optional.empty();
    }
    // The JDK opens a PKCS12 file under Kafka's default type, JKS, too.
    Map<String, String> ssl = new HashMap<>();
    truststore.ifPresent(
        file -> ssl.put(SslConfigs.SSL_TRUSTSTORE_LOCATION_CONFIG, file.toString()));
    if (keystore.isPresent()) {
      ssl.put(SslConfigs.SSL_KEYSTORE_LOCATION_CONFIG, keystore.get().toString());
      ssl.put(
          SslConfigs.SSL_KEYSTORE_PASSWORD_CONFIG,
          config.find(ServiceSetting.REGISTRY_KEYSTORE_PASSWORD).orElse(""));
    }
    try {
      if (truststore.isPresent()
          && Files.readString(truststore.get(), ISO_8859_1).contains("-----BEGIN")) {
        ssl.put(SslConfigs.SSL_TRUSTSTORE_TYPE_CONFIG, "PEM");
      } else if (truststore.isPresent()) {
        config
            .find(ServiceSetting.REGISTRY_TRUSTSTORE_PASSWORD)
            .ifPresent(password -> ssl.put(SslConfigs.SSL_TRUSTSTORE_PASSWORD_CONFIG, password));
      }
      DefaultSslEngineFactory factory = new DefaultSslEngineFactory();
      factory.configure(new ConfigDef().withClientSslSupport().parse(ssl));
      return Optional.of(factory.sslContext());
    } catch (IOException | KafkaException e) {
      throw new InvalidSettingException(
          "schemaRegistry.truststore or keystore cannot be read: "
              + e
              + (e.getCause() == null ? "" : ": " + e.getCause().getMessage()));
    }
  }
}
