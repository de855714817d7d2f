package io.backbone.internal.endpoint.mqtt;

import static com.hivemq.client.mqtt.MqttGlobalPublishFilter.ALL;
import static com.hivemq.client.mqtt.datatypes.MqttQos.AT_LEAST_ONCE;
import static com.hivemq.client.mqtt.datatypes.MqttQos.AT_MOST_ONCE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import com.hivemq.client.mqtt.mqtt3.Mqtt3AsyncClient;
import com.hivemq.client.mqtt.mqtt3.message.auth.Mqtt3SimpleAuth;
import com.hivemq.client.mqtt.mqtt3.message.connect.connack.Mqtt3ConnAck;
import com.hivemq.client.mqtt.mqtt3.message.subscribe.Mqtt3Subscription;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import com.hivemq.client.mqtt.mqtt5.message.auth.Mqtt5SimpleAuth;
import com.hivemq.client.mqtt.mqtt5.message.connect.connack.Mqtt5ConnAck;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.Mqtt5Subscription;
import io.backbone.internal.endpoint.EndpointException;
import io.reactivex.Flowable;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The client has separate types for each version of MQTT. This is what they share. */
interface MqttVersion {
  int KEEP_ALIVE_SECONDS = 30;

  /** To be subscribed to before connecting, since a session's messages come at once. */
  Flowable<MqttMessage> messages();

  /** Gives whether the broker has kept the session. */
  CompletableFuture<Boolean> connect(@Nullable String username, @Nullable String password);

  /** Only a lasting session has a use for QoS 1, under which brokers queue fewer messages. */
  CompletableFuture<?> subscribe(List<String> filters);

  CompletableFuture<?> unsubscribe(List<String> filters);

  CompletableFuture<?> publish(String topic, byte[] payload, boolean retained);

  CompletableFuture<?> disconnect();

  private static MqttQos qos(MqttSession session) {
    return session.lasting() ? AT_LEAST_ONCE : AT_MOST_ONCE;
  }

  private static byte @Nullable [] bytes(@Nullable String password) {
    return password == null ? null : password.getBytes(UTF_8);
  }

  /** Version 5. */
  record Five(Mqtt5AsyncClient client, MqttSession session) implements MqttVersion {
    private static final Duration SESSION_KEPT = Duration.ofDays(7);
    private static final int HEADER_BYTES = 10;

    @Override
    public Flowable<MqttMessage> messages() {
      return client
          .toRx()
          .publishes(ALL, true)
          .map(
              message ->
                  new MqttMessage(
                      message.getTopic().toString(),
                      MqttMessage.within(session.maxBytes(), message.getPayload()),
                      message.isRetain(),
                      message.getQos() != AT_MOST_ONCE,
                      Instant.now(),
                      message::acknowledge));
    }

    @Override
    public CompletableFuture<Boolean> connect(
        @Nullable String username, @Nullable String password) {
      return client
          .connectWith()
          .keepAlive(KEEP_ALIVE_SECONDS)
          .cleanStart(!session.lasting())
          .sessionExpiryInterval(session.lasting() ? SESSION_KEPT.toSeconds() : 0)
          .simpleAuth(username == null ? null : login(username, bytes(password)))
          .send()
          .thenApply(Mqtt5ConnAck::isSessionPresent);
    }

    @Override
    public CompletableFuture<?> subscribe(List<String> filters) {
      return client
          .subscribeWith()
          .addSubscriptions(
              filters.stream()
                  .map(
                      filter ->
                          Mqtt5Subscription.builder()
                              .topicFilter(filter)
                              .qos(qos(session))
                              .retainAsPublished(session.lasting())
                              .build()))
          .send();
    }

    @Override
    public CompletableFuture<?> unsubscribe(List<String> filters) {
      return client
          .unsubscribeWith()
          .addTopicFilters(filters.stream().map(MqttTopicFilter::of))
          .send();
    }

    @Override
    public CompletableFuture<?> publish(String topic, byte[] payload, boolean retained) {
      int largest =
          client
              .getConfig()
              .getConnectionConfig()
              .map(config -> config.getRestrictionsForClient().getSendMaximumPacketSize())
              .orElse(Integer.MAX_VALUE);
      // The client would refuse it too, but at the cost of the connection.
      if (HEADER_BYTES + topic.getBytes(UTF_8).length + payload.length > largest) {
        return CompletableFuture.failedFuture(
            new EndpointException("the message is too large for the broker", true, Duration.ZERO));
      }
      return client
          .publishWith()
          .topic(topic)
          .payload(payload)
          .qos(AT_LEAST_ONCE)
          .retain(retained)
          .send()
          .thenCompose(
              result ->
                  result
                      .getError()
                      .map(CompletableFuture::failedFuture)
                      .orElseGet(() -> CompletableFuture.completedFuture(result)));
    }

    @Override
    public CompletableFuture<?> disconnect() {
      return client.disconnect();
    }

    private static Mqtt5SimpleAuth login(String username, byte @Nullable [] password) {
      return password == null
          ? Mqtt5SimpleAuth.builder().username(username).build()
          : Mqtt5SimpleAuth.builder().username(username).password(password).build();
    }
  }

  /** Version 3.1.1. */
  record Three(Mqtt3AsyncClient client, MqttSession session) implements MqttVersion {
    @Override
    public Flowable<MqttMessage> messages() {
      return client
          .toRx()
          .publishes(ALL, true)
          .map(
              message ->
                  new MqttMessage(
                      message.getTopic().toString(),
                      MqttMessage.within(session.maxBytes(), message.getPayload()),
                      message.isRetain(),
                      message.getQos() != AT_MOST_ONCE,
                      Instant.now(),
                      message::acknowledge));
    }

    @Override
    public CompletableFuture<Boolean> connect(
        @Nullable String username, @Nullable String password) {
      return client
          .connectWith()
          .keepAlive(KEEP_ALIVE_SECONDS)
          .cleanSession(!session.lasting())
          .simpleAuth(username == null ? null : login(username, bytes(password)))
          .send()
          .thenApply(Mqtt3ConnAck::isSessionPresent);
    }

    @Override
    public CompletableFuture<?> subscribe(List<String> filters) {
      return client
          .subscribeWith()
          .addSubscriptions(
              filters.stream()
                  .map(
                      filter ->
                          Mqtt3Subscription.builder()
                              .topicFilter(filter)
                              .qos(qos(session))
                              .build()))
          .send();
    }

    @Override
    public CompletableFuture<?> unsubscribe(List<String> filters) {
      return client
          .unsubscribeWith()
          .addTopicFilters(filters.stream().map(MqttTopicFilter::of))
          .send();
    }

    @Override
    public CompletableFuture<?> publish(String topic, byte[] payload, boolean retained) {
      return client
          .publishWith()
          .topic(topic)
          .payload(payload)
          .qos(AT_LEAST_ONCE)
          .retain(retained)
          .send();
    }

    @Override
    public CompletableFuture<?> disconnect() {
      return client.disconnect();
    }

    private static Mqtt3SimpleAuth login(String username, byte @Nullable [] password) {
      return password == null
          ? Mqtt3SimpleAuth.builder().username(username).build()
          : Mqtt3SimpleAuth.builder().username(username).password(password).build();
    }
  }
}
