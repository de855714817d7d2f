package io.backbone.internal.embedded;

import dev.failsafe.Failsafe;
import dev.failsafe.RetryPolicy;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.internals.Topic;
import org.apache.kafka.common.message.DescribeProducersResponseData.ProducerState;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.record.internal.Record;
import org.apache.kafka.common.requests.AbstractResponse;
import org.apache.kafka.common.requests.RequestHeader;
import org.apache.kafka.common.requests.TransactionResult;
import org.apache.kafka.common.requests.WriteTxnMarkersRequest;
import org.apache.kafka.common.requests.WriteTxnMarkersRequest.TxnMarkerEntry;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.coordinator.transaction.TransactionLog;
import org.apache.kafka.coordinator.transaction.TransactionMetadata;
import org.apache.kafka.coordinator.transaction.TransactionState;
import org.apache.kafka.storage.internals.log.LogSegment;
import org.apache.kafka.storage.internals.log.UnifiedLog;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends the transactions that are open in a partition although their coordinator is done with them.
 * A crash of release 0.1.0 or 0.2.0 can leave such, and they hold back every reader for ever. Each
 * ends as the transaction log says it was decided, since other partitions may have their marker.
 */
final class HangingTransactions {
  private static final Logger LOG = LoggerFactory.getLogger(HangingTransactions.class);

  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private record Writer(long producerId, TopicPartition partition) {}

  private final Collection<UnifiedLog> logs;

  /** The coordinator's last entry that names each writer, and its last of each transactional ID. */
  private final Map<Writer, TransactionMetadata> lastNaming = new HashMap<>();

  private final Map<String, TransactionMetadata> latest = new HashMap<>();

  HangingTransactions(Collection<UnifiedLog> logs) {
    this.logs = logs;
  }

  /** The port is that on which the running broker takes its own markers. */
  void end(int port) {
    Map<Writer, ProducerState> before = open();
    if (before.isEmpty()) {
      return;
    }
    readTransactionLog(before.keySet());
    // The coordinator is at work meanwhile, so only what is still open can hang.
    open()
        .forEach(
            (writer, state) -> {
              TransactionMetadata entry = lastNaming.get(writer);
              boolean coordinated =
                  entry != null && entry.equals(latest.get(entry.transactionalId()));
              if (!coordinated && state.equals(before.get(writer))) {
                end(writer, state, entry, port);
              }
            });
  }

  private Map<Writer, ProducerState> open() {
    Map<Writer, ProducerState> open = new HashMap<>();
    for (UnifiedLog log : logs) {
      for (ProducerState producer : log.activeProducers()) {
        if (producer.currentTxnStartOffset() >= 0) {
          open.put(new Writer(producer.producerId(), log.topicPartition()), producer);
        }
      }
    }
    return open;
  }

  private void readTransactionLog(Set<Writer> wanted) {
    for (UnifiedLog log : logs) {
      if (log.topicPartition().topic().equals(Topic.TRANSACTION_STATE_TOPIC_NAME)) {
        for (LogSegment segment : log.logSegments()) {
          segment.log().records().forEach(record -> note(record, wanted));
        }
      }
    }
  }

  private void note(Record record, Set<Writer> wanted) {
    if (TransactionLog.read(record.key(), record.value())
        instanceof TransactionLog.TxnRecord read) {
      TransactionMetadata entry = read.metadata();
      latest.put(entry.transactionalId(), entry);
      for (TopicPartition partition : entry.topicPartitions()) {
        Writer writer = new Writer(entry.producerId(), partition);
        if (wanted.contains(writer)) {
          lastNaming.put(writer, entry);
        }
      }
    }
  }

  private static void end(
      Writer writer, ProducerState state, @Nullable TransactionMetadata entry, int port) {
    boolean commit = entry != null && entry.state() == TransactionState.PREPARE_COMMIT;
    TxnMarkerEntry marker =
        new TxnMarkerEntry(
            writer.producerId(),
            (short) Math.max(state.producerEpoch(), entry == null ? 0 : entry.producerEpoch()),
            Math.max(0, state.coordinatorEpoch()),
            TransactionResult.forId(commit),
            List.of(writer.partition()),
            (short) 0);
    // Leaders and the group coordinator come up a moment after the broker.
    RetryPolicy<Object> patiently =
        RetryPolicy.builder()
            .handle(RetriableException.class)
            .withDelay(Duration.ofMillis(100))
            .withMaxAttempts(-1)
            .withMaxDuration(PATIENCE)
            .build();
    Failsafe.with(patiently).run(() -> send(marker, port));
    LOG.info(
        "{} the transaction that a crash left open in {} at offset {}",
        commit ? "Committed" : "Aborted",
        writer.partition(),
        state.currentTxnStartOffset());
  }

  /** Kafka's admin client can only abort. */
  private static void send(TxnMarkerEntry marker, int port) throws IOException {
    WriteTxnMarkersRequest request = new WriteTxnMarkersRequest.Builder(List.of(marker)).build();
    RequestHeader header = new RequestHeader(request.apiKey(), request.version(), "backbone", 0);
    byte[] bytes = Utils.toArray(request.serializeWithHeader(header));
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout((int) PATIENCE.toMillis());
      DataOutputStream out = new DataOutputStream(socket.getOutputStream());
      out.writeInt(bytes.length);
      out.write(bytes);
      DataInputStream in = new DataInputStream(socket.getInputStream());
      AbstractResponse.parseResponse(ByteBuffer.wrap(in.readNBytes(in.readInt())), header)
          .errorCounts()
          .keySet()
          .forEach(Errors::maybeThrow);
    }
  }
}
