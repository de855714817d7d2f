package io.backbone.internal.cli;

import static org.apache.kafka.common.acl.AclOperation.CREATE;
import static org.apache.kafka.common.acl.AclOperation.DESCRIBE;
import static org.apache.kafka.common.acl.AclOperation.DESCRIBE_CONFIGS;
import static org.apache.kafka.common.acl.AclOperation.READ;
import static org.apache.kafka.common.acl.AclOperation.WRITE;
import static org.apache.kafka.common.resource.ResourceType.GROUP;
import static org.apache.kafka.common.resource.ResourceType.TOPIC;
import static org.apache.kafka.common.resource.ResourceType.TRANSACTIONAL_ID;
import static org.assertj.core.api.Assertions.assertThat;

import io.backbone.internal.embedded.EmbeddedCluster;
import io.backbone.internal.embedded.TestCertificate;
import io.backbone.internal.fixture.RunProcess;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.registry.RegistrySettings;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.config.provider.FileConfigProvider;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A broker with SASL, TLS and ACLs, and a registry with TLS and logins. Each user has exactly the
 * rights that docs/security.md lists. Every secret here contains "s3cret".
 */
@Timeout(300)
class SecureClusterIT {
  private static final String MODULES = "org.apache.kafka.common.security.";
  private static final String PASSWORD = "broker-s3cret";
  private static final String USER_INFO = "ada:registry-s3cret";
  private static final String TOKEN = "token-s3cret";
  private static final Topics TOPICS = Topics.DEFAULT;

  @TempDir static Path folder;
  private static TestCertificate certificate;
  private static EmbeddedCluster cluster;
  private static RunProcess processor;
  private static String snapshot;

  @BeforeAll
  static void start() throws Exception {
    certificate = TestCertificate.create(folder);
    Map<String, String> registry = new HashMap<>(certificate.keyStore());
    registry.put("basic.auth.user.info", USER_INFO);
    registry.put("bearer.auth.token", TOKEN);
    cluster =
        EmbeddedCluster.start(
            new EmbeddedCluster.Config(
                folder.resolve("cluster"), EmbeddedCluster.LOOPBACK, 0, 0, broker(), registry));
    createUsersAndRights();

    Map<String, String> kafka = login("backbone");
    kafka.put("sasl.mechanism", "SCRAM-SHA-512");
    Path secrets =
        Files.writeString(
            folder.resolve("secrets"), "jaas=" + jaas("scram.ScramLoginModule", "backbone"));
    kafka.put("config.providers", "file");
    kafka.put("config.providers.file.class", FileConfigProvider.class.getName());
    kafka.put("sasl.jaas.config", "${file:" + secrets + ":jaas}");
    String config =
        config(
            kafka,
            Map.of(
                "basic.auth.user.info", USER_INFO,
                "value.subject.name.strategy", "TopicRecordNameStrategy",
                "value.schema.id.serializer", "HeaderSchemaIdSerializer"));
    processor =
        new RunProcess(
            folder,
            List.of(
                "--config=" + config,
                "--data-dir=" + folder.resolve("processor"),
                "--partitions=1",
                "--log-level=debug",
                "--library-log-level=debug"));
    processor.awaitReady();
    String json = EndToEndSuite.snapshot("plant", 0, "a hub", "hub b");
    snapshot = Files.writeString(folder.resolve("plant.json"), json).toString();
  }

  @AfterAll
  static void stop() {
    processor.stop();
    cluster.close();
  }

  @Test
  void aSnapshotPassesAndNoSecretShowsInADebugLogOrAMetric() throws IOException {
    Invocation published =
        as(
            "writer",
            "publish",
            "--registry=value.schema.id.serializer=HeaderSchemaIdSerializer",
            snapshot);
    Invocation tail = as("reader", "tail", "--from-beginning", "--max=1");

    assertThat(published.status()).as(published.err()).isZero();
    assertThat(tail.out()).as(tail.err()).contains("\"dominatingSet\":[\"hub\"]");
    assertThat(tail.err()).contains("grant Read on the topic rejected-snapshots");
    String encoded = RegistrySettings.basicAuthorization(USER_INFO).substring("Basic ".length());
    String metrics = processor.get("/metrics");
    assertThat(metrics).contains("backbone_", "kafka_");
    assertThat(processor.log()).contains("DEBUG", "sasl.jaas.config");
    assertThat((processor.log() + metrics + processor.get("/health/ready")).lines())
        .noneMatch(line -> line.contains("s3cret") || line.contains(encoded));
  }

  @Test
  void setAndReplayNeedOnlyTheirRights() throws IOException {
    String json = EndToEndSuite.snapshot("steered", 0, "a hub", "hub b");
    as("writer", "publish", Files.writeString(folder.resolve("steered.json"), json).toString());

    Invocation set = as("operator", "set", "steered", "--pin=hub", "--wait=3m");
    Invocation replay = as("auditor", "replay", "--network=steered", "--summary-only");
    Invocation audit = as("auditor", "replay", "--network=steered", "--audit");

    assertThat(set.err()).contains("solved the last snapshot again");
    assertThat(as("operator", "set", "steered").out()).contains("node hub: pinned");
    assertThat(replay.out()).as(replay.err()).contains("identical: 2 of 2");
    assertThat(audit.out()).as(audit.err()).contains("sound: 2 sets", "no faults");
    assertThat(as("writer", "set", "steered", "--pin=a").err()).contains("grant Read");
  }

  @ParameterizedTest
  @CsvSource({
    "nobody, publish, grant Write on the topic network-snapshots",
    "onlooker, publish, grant Write on the topic network-snapshots",
    "reader, publish, grant Write on the topic network-snapshots",
    "nobody, tail, grant Read on the topic dominating-sets",
    "onlooker, tail, grant Read on the topic certifications",
  })
  void aMissingRightIsNamed(String user, String command, String words) throws IOException {
    Invocation run = as(user, command, command.equals("tail") ? "--from-beginning" : snapshot);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains(words).doesNotContain("published");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          refuses the login  | --kafka=sasl.jaas.config=MODULE required username="writer" password="s3cret";
          must look like     | --kafka=sasl.jaas.config=MODULE required username="writer" "s3cret";
          must look like     | --kafka=sasl.jaas.config=MODULE required password=two s3cret;
          config provider    | --kafka=sasl.jaas.config=${vault:kafka:jaas}
          refuses the login  | --kafka=sasl.mechanism=SCRAM-SHA-256
          TLS to the broker  | --kafka=ssl.truststore.location=JDK_TRUST --kafka=ssl.truststore.type=JKS
          cannot be used     | --kafka=ssl.keystore.location=KEY_STORE --kafka=ssl.keystore.password=s3cret
          refuses the creden | --registry=bearer.auth.token=wrong-s3cret
          ssl settings       | --registry=ssl.keystore.location=KEY_STORE --registry=ssl.keystore.password=s3cret
          register schemas/GraphSnapshot.avsc | --registry=auto.register.schemas=false --registry=value.subject.name.strategy=RecordNameStrategy
          """)
  void aWrongSettingIsExplainedWithoutItsSecret(String words, String options) throws IOException {
    Path jdkTrust = Path.of(System.getProperty("java.home"), "lib", "security", "cacerts");
    List<String> args = new ArrayList<>(List.of("publish", "--log-level=debug", snapshot));
    for (String option : options.split(" (?=--)")) {
      args.add(
          option
              .replace("MODULE", MODULES + "plain.PlainLoginModule")
              .replace("JDK_TRUST", jdkTrust.toString())
              .replace("KEY_STORE", certificate.keyStoreFile().toString()));
    }

    Invocation run = as("writer", args.toArray(String[]::new));

    assertThat(run.status()).isNotZero();
    assertThat(run.err().lines().findFirst().orElseThrow()).contains(words);
    assertThat(run.err()).doesNotContain("s3cret");
  }

  private static Map<String, String> broker() {
    StringBuilder users = new StringBuilder();
    for (String user :
        List.of("admin", "writer", "reader", "operator", "auditor", "onlooker", "nobody")) {
      users.append(" user_%s=\"%s\"".formatted(user, PASSWORD));
    }
    Map<String, String> broker = new HashMap<>(certificate.keyStore());
    broker.put("security.protocol", "SASL_SSL");
    broker.put("sasl.enabled.mechanisms", "PLAIN,SCRAM-SHA-512");
    broker.put(
        "listener.name.client.plain.sasl.jaas.config",
        MODULES + "plain.PlainLoginModule required" + users + ";");
    broker.put(
        "listener.name.client.scram-sha-512.sasl.jaas.config",
        MODULES + "scram.ScramLoginModule required;");
    broker.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
    broker.put("super.users", "User:admin;User:ANONYMOUS");
    return broker;
  }

  private static void createUsersAndRights() throws Exception {
    List<AclBinding> rights = new ArrayList<>();
    allow(rights, "backbone", TOPIC, TOPICS.snapshots(), READ, CREATE, DESCRIBE_CONFIGS);
    for (String topic :
        List.of(TOPICS.sets(), TOPICS.certifications(), TOPICS.rejections(), "backbone-")) {
      allow(rights, "backbone", TOPIC, topic, READ, WRITE, CREATE, DESCRIBE_CONFIGS);
    }
    allow(rights, "backbone", GROUP, "backbone", READ);
    allow(rights, "backbone", TRANSACTIONAL_ID, "backbone-", WRITE);
    allow(rights, "writer", TOPIC, TOPICS.snapshots(), WRITE);
    allow(rights, "reader", TOPIC, TOPICS.sets(), READ);
    allow(rights, "reader", TOPIC, TOPICS.certifications(), READ);
    allow(rights, "operator", TOPIC, TOPICS.snapshots(), WRITE, READ);
    allow(rights, "operator", TOPIC, TOPICS.certifications(), READ);
    allow(rights, "operator", TOPIC, TOPICS.rejections(), READ);
    for (String topic :
        List.of(TOPICS.snapshots(), TOPICS.sets(), TOPICS.certifications(), TOPICS.rejections())) {
      allow(rights, "auditor", TOPIC, topic, READ, DESCRIBE_CONFIGS);
    }
    allow(rights, "auditor", TOPIC, "backbone-networks-changelog", DESCRIBE, DESCRIBE_CONFIGS);
    allow(rights, "onlooker", TOPIC, TOPICS.sets(), READ);
    allow(rights, "onlooker", TOPIC, TOPICS.certifications(), DESCRIBE);
    allow(rights, "onlooker", TOPIC, TOPICS.snapshots(), DESCRIBE);
    Map<String, Object> settings = new HashMap<>(login("admin"));
    settings.put("bootstrap.servers", cluster.bootstrapServers());
    try (Admin admin = Admin.create(settings)) {
      admin.createAcls(rights).all().get();
      ScramCredentialInfo scram = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
      admin
          .alterUserScramCredentials(
              List.of(new UserScramCredentialUpsertion("backbone", scram, PASSWORD)))
          .all()
          .get();
    }
  }

  /** A name that ends in a dash is a prefix. */
  private static void allow(
      List<AclBinding> rights, String user, ResourceType type, String name, AclOperation... all) {
    PatternType pattern = name.endsWith("-") ? PatternType.PREFIXED : PatternType.LITERAL;
    for (AclOperation operation : all) {
      rights.add(
          new AclBinding(
              new ResourcePattern(type, name, pattern),
              new AccessControlEntry("User:" + user, "*", operation, AclPermissionType.ALLOW)));
    }
  }

  private static Invocation as(String user, String... args) throws IOException {
    String config = config(login(user), Map.of("bearer.auth.token", TOKEN));
    return Invocation.of(Map.of("BACKBONE_CONFIG", config), args);
  }

  private static Map<String, String> login(String user) {
    Map<String, String> settings = new HashMap<>(certificate.trustStore());
    settings.put("security.protocol", "SASL_SSL");
    settings.put("sasl.mechanism", "PLAIN");
    settings.put("sasl.jaas.config", jaas("plain.PlainLoginModule", user));
    return settings;
  }

  private static String jaas(String module, String user) {
    return "%s%s required username=\"%s\" password=\"%s\";"
        .formatted(MODULES, module, user, PASSWORD);
  }

  private static String config(Map<String, String> kafka, Map<String, String> registry)
      throws IOException {
    Properties all = new Properties();
    all.put("bootstrap-servers", cluster.bootstrapServers());
    all.put("schema-registry-url", cluster.registryUrl());
    all.put("connect-timeout", "120");
    kafka.forEach((key, value) -> all.put("kafka." + key, value));
    registry.forEach((key, value) -> all.put("registry." + key, value));
    certificate.trustStore().forEach((key, value) -> all.put("registry." + key, value));
    Path file = Files.createTempFile(folder, "backbone", ".properties");
    try (Writer writer = Files.newBufferedWriter(file)) {
      all.store(writer, null);
    }
    return file.toString();
  }
}
