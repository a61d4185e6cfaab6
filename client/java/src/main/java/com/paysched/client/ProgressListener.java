package com.paysched.client;

import com.paysched.v1.Progress;

/** Takes a run's progress, in order and one message at a time, on a thread of the client's. */
@FunctionalInterface
public interface ProgressListener {
  /**
   * Takes an improvement, a heartbeat or the last message, which holds the result. It may block and
   * call the client. If it throws, the stream ends and its future fails with that exception.
   */
  void onProgress(Progress progress);
}
