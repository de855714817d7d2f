package io.backbone.internal.monitor.page;

import io.backbone.internal.monitor.http.Response;

/** A sound request that has no answer, or none yet. */
final class NoAnswerException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int status;

  NoAnswerException(int status, String why) {
    super(why, null, false, false);
    this.status = status;
  }

  static NoAnswerException gone() {
    return new NoAnswerException(410, "the result is no longer in the output topics");
  }

  Response response() {
    return Response.error(status, String.valueOf(getMessage()));
  }
}
