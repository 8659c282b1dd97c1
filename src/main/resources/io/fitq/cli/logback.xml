<?xml version="1.0" encoding="UTF-8"?>
<!-- Not at the root of the class path, so that users of the library keep their own logging. -->
<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <filter class="io.fitq.broker.RoutineErrors"/>
    <encoder>
      <charset>UTF-8</charset>
      <!-- Control characters are replaced, so that users' text cannot forge a line. -->
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %-5level %logger{0}: %replace(%msg){'[\p{Cc}\p{Zl}\p{Zp}]', '?'}%n</pattern>
    </encoder>
  </appender>

  <logger name="io.fitq" level="INFO"/>
  <logger name="org.apache.kafka.streams" level="${fitq.log.kafka:-WARN}"/>

  <!-- Their warnings are advice for the authors of an application, not for its operators. -->
  <logger name="org.apache.kafka.streams.StreamsConfig" level="${fitq.log.kafka:-ERROR}"/>
  <logger name="org.apache.kafka.streams.processor.internals.StateDirectory" level="${fitq.log.kafka:-ERROR}"/>

  <!-- These repeat, many times a second, what fitq reports once and with the setting to check. -->
  <logger name="org.apache.kafka.clients.NetworkClient" level="${fitq.log.kafka:-OFF}"/>
  <logger name="org.apache.kafka.clients.ClientUtils" level="${fitq.log.kafka:-OFF}"/>
  <logger name="org.apache.kafka.clients.admin" level="${fitq.log.kafka:-OFF}"/>
  <!-- The embedded broker's controller calls every slow step of a busy machine an error. -->
  <logger name="org.apache.kafka.controller.EventPerformanceMonitor" level="${fitq.log.kafka:-OFF}"/>
  <!-- It prints the JAAS parser's messages, which may quote a password. -->
  <logger name="org.apache.kafka.common.security" level="OFF"/>

  <root level="${fitq.log.kafka:-ERROR}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
