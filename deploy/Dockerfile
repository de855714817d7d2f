# From the top of the repository: docker build -f deploy/Dockerfile -t backbone:0.3.0 .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn -B -q -Dquick -Dmaven.test.skip package

FROM eclipse-temurin:17-jre
# A numeric user, so that Kubernetes can check runAsNonRoot.
RUN groupadd --gid 10001 backbone \
  && useradd --uid 10001 --gid 10001 --no-create-home --shell /usr/sbin/nologin backbone \
  && install -d -o 10001 -g 10001 /var/lib/backbone
COPY --from=build /src/target/backbone.jar /src/LICENSE /opt/backbone/
USER 10001:10001
WORKDIR /var/lib/backbone
VOLUME /var/lib/backbone
# Half of the memory limit is heap. The rest is for RocksDB, buffers and the JVM itself.
# The default limits need a heap of 2 GB: allow 4 GiB, or allow 3 GiB and set -Xmx2g.
# The page and its API stay closed until BACKBONE_HTTP_PASSWORD or BACKBONE_HTTP_TOKEN is set.
ENV BACKBONE_DATA_DIR=/var/lib/backbone \
  BACKBONE_HTTP_HOST=0.0.0.0 \
  JAVA_TOOL_OPTIONS=-XX:MaxRAMPercentage=50 \
  MALLOC_ARENA_MAX=2
EXPOSE 8080
# With less inlining, the JVM reaches its full speed in half the time.
ENTRYPOINT ["java", "-XX:FreqInlineSize=100", "-XX:InlineSmallCode=1000", "-jar", "/opt/backbone/backbone.jar"]
CMD ["run"]
