package io.backbone.internal.replay;

import io.backbone.internal.stream.Topics;

/** One of a processor's three output topics. */
enum OutputTopic {
  SETS,
  CERTIFICATIONS,
  REJECTIONS;

  String in(Topics topics) {
    return switch (this) {
      case SETS -> topics.sets();
      case CERTIFICATIONS -> topics.certifications();
      case REJECTIONS -> topics.rejections();
    };
  }
}
