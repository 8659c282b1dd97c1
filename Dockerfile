FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY pom.xml .
COPY schemas schemas
COPY docs/openapi.yaml docs/
COPY src/main src/main
RUN --mount=type=cache,target=/root/.m2 \
    mvn -q -B -Dmaven.test.skip=true -Dmaven.source.skip=true -Dmaven.javadoc.skip=true package

# Ubuntu, not Alpine: RocksDB's native library needs glibc and libstdc++.
FROM eclipse-temurin:17-jre-noble
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl libstdc++6 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --no-create-home fitq \
    && install -d -o fitq -g fitq /var/lib/fitq
COPY --from=build /build/target/fitq.jar /opt/fitq/fitq.jar

# A number, so that Kubernetes can verify runAsNonRoot.
USER 10001
WORKDIR /var/lib/fitq
ENV FITQ_DATA_DIR=/var/lib/fitq
ENV FITQ_HTTP_HOST=0.0.0.0
# A container that was given no cluster must fail, and not keep the data to itself.
ENV FITQ_EMBEDDED_BY_DEFAULT=false
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=2m \
    CMD curl -fsS "http://127.0.0.1:${FITQ_HTTP_PORT:-8080}/health/ready" || exit 1

# The other half of the memory is for RocksDB and the JVM itself.
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=50", "-XX:+ExitOnOutOfMemoryError", "-jar", "/opt/fitq/fitq.jar"]
CMD ["run"]
