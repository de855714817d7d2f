package io.backbone.internal.endpoint.mqtt;

import com.hivemq.client.mqtt.datatypes.MqttTopic;
import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import io.backbone.internal.endpoint.Address;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import java.util.List;

/** Checks topics and filters. What MQTT does not allow is an {@link InputException}. */
public final class MqttTopics {
  private MqttTopics() {}

  public static String checkedTopic(String topic) {
    try {
      return MqttTopic.of(topic).toString();
    } catch (IllegalArgumentException e) {
      throw InputException.impossible(
          UserText.quote(topic) + " is no MQTT topic to publish to; name one without + and #");
    }
  }

  /** An ID as one level of a topic. Some clients refuse the characters past those that stay. */
  public static String level(String id) {
    return Address.encoded(
        id,
        c -> c < Character.MIN_SURROGATE && !Character.isISOControl(c) && "/+#%".indexOf(c) < 0);
  }

  /** The levels that are matched against a topic, so without {@code $share/GROUP}. */
  public static List<String> levels(String filter) {
    return parse(filter).getLevels();
  }

  public static boolean isShared(String filter) {
    return parse(filter).isShared();
  }

  private static MqttTopicFilter parse(String filter) {
    try {
      return MqttTopicFilter.of(filter);
    } catch (IllegalArgumentException e) {
      throw InputException.impossible(
          UserText.quote(filter)
              + " is no MQTT topic; name one, with + only as a whole level and # only as the last");
    }
  }
}
