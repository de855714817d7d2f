package io.backbone.internal.endpoint.mqtt;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttClientBuilder;
import com.hivemq.client.mqtt.MqttClientSslConfig;
import com.hivemq.client.mqtt.exceptions.ConnectionClosedException;
import com.hivemq.client.mqtt.exceptions.MqttClientStateException;
import com.hivemq.client.mqtt.exceptions.MqttSessionExpiredException;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3ConnAckException;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3SubAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5ConnAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5PubAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5SubAckException;
import io.backbone.internal.endpoint.Access;
import io.backbone.internal.endpoint.Address;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.endpoint.TlsManagers;
import io.backbone.internal.message.Failures;
import io.backbone.internal.message.UserText;
import io.backbone.internal.thread.Daemons;
import io.netty.channel.Channel;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.SingleThreadEventLoop;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.handler.ssl.SslHandler;
import io.reactivex.Flowable;
import io.reactivex.disposables.Disposable;
import io.reactivex.schedulers.Schedulers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection to an MQTT broker, in version 5 or else 3.1.1. It does not reconnect, and so never
 * sends an old message after a newer one: its user opens another. Thread-safe.
 */
public final class MqttConnection implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(MqttConnection.class);

  /** Beyond this the client stops reading, and the broker holds the rest. */
  private static final int MOST_WAITING_BYTES = 8 << 20;

  private static final Duration GOODBYE = Duration.ofMillis(500);
  private static final String LOST = "the connection is lost";

  private final Access access;
  private final NioEventLoopGroup thread = new NioEventLoopGroup(1, Daemons.named("backbone-mqtt"));
  private final MqttVersion client;
  private final Disposable listening;
  private final BlockingQueue<MqttMessage> inbox = new LinkedBlockingQueue<>();
  private long waitingBytes;
  private boolean resumed;
  private volatile @Nullable Channel channel;
  private volatile @Nullable Consumer<MqttMessage> listener;

  private MqttConnection(Address address, Access access, MqttSession session, boolean five) {
    this.access = access;
    MqttClientBuilder builder =
        MqttClient.builder()
            .identifier(session.clientId())
            .serverAddress(address.mqttSocket())
            .sslConfig(address.usesTls() ? tls(access.tls()) : null)
            .executorConfig()
            .nettyExecutor(thread)
            .applicationScheduler(Schedulers.trampoline())
            .applyExecutorConfig();
    client =
        five
            ? new MqttVersion.Five(builder.useMqttVersion5().buildAsync(), session)
            : new MqttVersion.Three(builder.useMqttVersion3().buildAsync(), session);
    // The session's end comes as an error, and one that follows the close would go uncaught.
    listening = client.messages().onErrorResumeNext(Flowable.empty()).subscribe(this::accept);
  }

  public static MqttConnection open(Address address, Access access, MqttSession session)
      throws EndpointException, InterruptedException {
    try {
      return open(address, access, session, true);
    } catch (EndpointException e) {
      // Brokers without version 5 say so, hang up, fall silent or misread the login.
      if (e.isUnreachable()) {
        throw e;
      }
      return open(address, access, session, false);
    }
  }

  private static MqttConnection open(
      Address address, Access access, MqttSession session, boolean five)
      throws EndpointException, InterruptedException {
    MqttConnection connection = new MqttConnection(address, access, session, five);
    try {
      connection.resumed =
          connection.await(
              CompletableFuture.completedFuture(new PayloadLimit(session.maxBytes(), five))
                  .thenComposeAsync(
                      limit -> connection.connect(address, limit), connection.thread));
      return connection;
    } catch (EndpointException | InterruptedException e) {
      connection.close();
      throw e;
    }
  }

  public boolean isOpen() {
    Channel socket = channel;
    return socket != null && socket.isActive();
  }

  /** Whether the broker had kept the session, and so sends again what was not acknowledged. */
  public boolean isResumed() {
    return resumed;
  }

  /** The answer may queue behind messages, so go on taking those. */
  public CompletableFuture<?> subscribe(List<String> filters) {
    return client.subscribe(filters);
  }

  public CompletableFuture<?> unsubscribe(List<String> filters) {
    return client.unsubscribe(filters);
  }

  /**
   * Gives the messages to a listener in place of {@link #poll}. It runs on the client's thread, so
   * it has had all that came before an answer of the broker's, and must not block.
   */
  public void listen(Consumer<MqttMessage> taker) {
    listener = taker;
  }

  /** With QoS 1. Completes when the broker acknowledges. */
  public CompletableFuture<?> publish(String topic, byte[] payload, boolean retained) {
    try {
      return client.publish(topic, payload, retained);
    } catch (IllegalArgumentException topicTooLong) {
      return CompletableFuture.failedFuture(
          new EndpointException("MQTT does not allow its topic", true, Duration.ZERO));
    }
  }

  /** Waits for the broker's answer, and puts a failure into words. */
  public <T> T await(CompletableFuture<T> answer) throws EndpointException, InterruptedException {
    try {
      return answer.get(access.timeout().toNanos(), TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      throw access.timedOut();
    } catch (ExecutionException e) {
      throw explain(e);
    }
  }

  /** The next message, or null if none comes in time. Each must be acknowledged. */
  public @Nullable MqttMessage poll(Duration longest) throws InterruptedException {
    MqttMessage message = inbox.poll(longest.toNanos(), TimeUnit.NANOSECONDS);
    if (message != null) {
      weigh(-message.bytes());
    }
    return message;
  }

  /** The messages that were left when the connection ended. */
  public List<MqttMessage> unread() {
    List<MqttMessage> left = new ArrayList<>();
    inbox.drainTo(left);
    return left;
  }

  public static EndpointException lost() {
    return new EndpointException(LOST);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Ending the thread closes the socket in any case.
  public void close() {
    if (!thread.isShuttingDown()) {
      client.disconnect();
      Channel socket = channel;
      if (socket != null && !socket.closeFuture().awaitUninterruptibly(GOODBYE.toMillis())) {
        socket.close();
      }
      listening.dispose();
      thread.shutdownGracefully();
    }
  }

  /** On the client's own thread, so that nothing is read before the limit is in place. */
  private CompletableFuture<Boolean> connect(Address address, PayloadLimit limit) {
    CompletableFuture<Boolean> answer =
        client.connect(access.username(address), access.password(address));
    ((SingleThreadEventLoop) thread.next())
        .registeredChannelsIterator()
        .forEachRemaining(
            socket -> {
              channel = socket;
              // Under TLS, the client adds its decoder only after the handshake.
              ChannelPipeline pipeline = socket.pipeline();
              if (pipeline.get(SslHandler.class) == null) {
                pipeline.addFirst(limit);
              } else {
                pipeline.addLast(limit);
              }
            });
    return answer;
  }

  private void accept(MqttMessage message) {
    Consumer<MqttMessage> taker = listener;
    if (taker == null) {
      weigh(message.bytes());
      inbox.add(message);
    } else {
      try {
        taker.accept(message);
      } catch (RuntimeException e) {
        // Thrown on, it would end the flow of messages while the connection stays open.
        LOG.error("The MQTT message at {} was dropped", UserText.quote(message.topic()), e);
      }
      message.acknowledgement().run();
    }
  }

  private synchronized void weigh(long bytes) {
    waitingBytes += bytes;
    Channel socket = channel;
    if (socket != null && socket.isActive()) {
      socket.config().setAutoRead(waitingBytes < MOST_WAITING_BYTES);
    }
  }

  private static MqttClientSslConfig tls(@Nullable TlsManagers managers) {
    return MqttClientSslConfig.builder()
        .trustManagerFactory(managers == null ? null : managers.trust())
        .keyManagerFactory(managers == null ? null : managers.keys())
        .build();
  }

  private static EndpointException explain(ExecutionException wrapped) {
    Throwable failure = Failures.unwrapped(wrapped);
    if (failure instanceof Mqtt5ConnAckException refused) {
      return refusedLogin(refused.getMqttMessage().getReasonCode());
    } else if (failure instanceof Mqtt3ConnAckException refused) {
      return refusedLogin(refused.getMqttMessage().getReturnCode());
    } else if (failure instanceof Mqtt5SubAckException || failure instanceof Mqtt3SubAckException) {
      return new EndpointException("the broker refuses the subscription");
    } else if (failure instanceof Mqtt5PubAckException refused) {
      return new EndpointException(
          "the broker refuses the message: " + words(refused.getMqttMessage().getReasonCode()));
    }
    EndpointException described = EndpointException.of(failure);
    boolean lost =
        failure instanceof ConnectionClosedException
            || failure instanceof MqttClientStateException
            || failure instanceof MqttSessionExpiredException;
    return lost && !described.isUnreachable() ? lost() : described;
  }

  private static EndpointException refusedLogin(Enum<?> reason) {
    return new EndpointException(
        reason.name().matches("NOT_AUTHORIZED|BAD_USER_NAME_OR_PASSWORD")
            ? "the broker refuses the username or password"
            : "the broker refuses the connection: " + words(reason));
  }

  private static String words(Enum<?> reason) {
    return reason.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
