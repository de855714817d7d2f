# Backbone with Kafka, a schema registry, Prometheus and Grafana, on one machine:
#   docker compose up --build
# Nothing here has a login, so every port is published on loopback only.
services:
  kafka:
    image: apache/kafka:4.4.0
    restart: unless-stopped
    ports:
      - "127.0.0.1:9092:9092"
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LISTENERS: INSIDE://:19092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      # Ten years, as on the embedded broker. After the default week of rest, Backbone would
      # forget where it was and solve every snapshot again.
      KAFKA_OFFSETS_RETENTION_MINUTES: 5256000
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
      # One broker can hold only one replica, and transactions ask for three by default.
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      test: /opt/kafka/bin/kafka-broker-api-versions.sh --bootstrap-server kafka:19092 >/dev/null
      interval: 10s
      timeout: 15s
      retries: 12

  schema-registry:
    image: confluentinc/cp-schema-registry:8.3.2
    restart: unless-stopped
    depends_on:
      kafka:
        condition: service_healthy
    ports:
      - "127.0.0.1:8081:8081"
    environment:
      SCHEMA_REGISTRY_HOST_NAME: schema-registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: PLAINTEXT://kafka:19092
      SCHEMA_REGISTRY_KAFKASTORE_TOPIC_REPLICATION_FACTOR: 1

  backbone:
    build:
      context: .
      dockerfile: deploy/Dockerfile
    image: backbone:0.3.0
    restart: unless-stopped
    # Backbone waits for the registry by itself, and is not ready until it answers.
    depends_on:
      kafka:
        condition: service_healthy
      schema-registry:
        condition: service_started
    ports:
      - "127.0.0.1:8080:8080"
    environment:
      BACKBONE_BOOTSTRAP_SERVERS: kafka:19092
      BACKBONE_SCHEMA_REGISTRY_URL: http://schema-registry:8081
      # The port is published on loopback only. Before you open it, set BACKBONE_HTTP_PASSWORD.
      BACKBONE_HTTP_PROXY_LOGIN: "true"
      # The name by which Grafana asks. No other site's name can then be pointed at the API.
      BACKBONE_HTTP_ALLOW_HOST: backbone
      # A snapshot at the default limits needs this much. With lower limits, less will do.
      JAVA_TOOL_OPTIONS: -Xmx2g
    volumes:
      - backbone:/var/lib/backbone
    mem_limit: 3g
    stop_grace_period: 60s

  prometheus:
    image: prom/prometheus:v3.13.5
    restart: unless-stopped
    ports:
      - "127.0.0.1:9090:9090"
    volumes:
      - ./deploy/prometheus:/etc/prometheus:ro
      - prometheus:/prometheus

  grafana:
    image: grafana/grafana:13.2.6
    restart: unless-stopped
    depends_on:
      - prometheus
    ports:
      - "127.0.0.1:3000:3000"
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/backbone.json
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      # Reads nodes and links from Backbone's API. Grafana downloads it at its first start.
      GF_PLUGINS_PREINSTALL_SYNC: yesoreyeram-infinity-datasource@3.11.1
    volumes:
      - ./deploy/grafana/provisioning:/etc/grafana/provisioning:ro
      - ./deploy/grafana/dashboards:/etc/grafana/dashboards:ro

volumes:
  kafka:
  backbone:
  prometheus:
