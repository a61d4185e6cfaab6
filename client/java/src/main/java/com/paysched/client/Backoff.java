package com.paysched.client;

import io.grpc.Context;
import io.grpc.Status;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;

/** The waits between one call's attempts. */
final class Backoff {
  private static final long FIRST_DELAY_MILLIS = 50;
  private static final long LONGEST_DELAY_MILLIS = 1000;

  private final Supplier<Duration> patience;
  private long delayMillis = FIRST_DELAY_MILLIS;
  private Long failingSinceNanos;

  Backoff(Supplier<Duration> patience) {
    this.patience = patience;
  }

  void reset() {
    delayMillis = FIRST_DELAY_MILLIS;
    failingSinceNanos = null;
  }

  /** Waits for the next attempt, or throws the error if there is to be none. */
  void pauseAfter(PayschedException error, boolean repeatable) {
    Duration delay =
        Duration.ofMillis(ThreadLocalRandom.current().nextLong(delayMillis / 2, delayMillis));
    delayMillis = Math.min(2 * delayMillis, LONGEST_DELAY_MILLIS);
    if (error instanceof ResourceExhaustedException refusal && refusal.retryAfter().isPresent()) {
      // A refused call did nothing, so any may be repeated.
      delay = delay.plus(refusal.retryAfter().get());
    } else if (!repeatable || !isBrokenConnection(error)) {
      throw error;
    }

    long now = System.nanoTime();
    if (failingSinceNanos == null) {
      failingSinceNanos = now;
    }
    if (Context.current().isCancelled()
        || delay.plusNanos(now - failingSinceNanos).compareTo(patience.get()) > 0) {
      throw error;
    }
    try {
      Thread.sleep(delay.toMillis());
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new PayschedException(Status.Code.CANCELLED, "interrupted", interrupted);
    }
  }

  private static boolean isBrokenConnection(PayschedException error) {
    return switch (error.code()) {
      case UNAVAILABLE, CANCELLED -> true;
      // gRPC's own words for a stream that a proxy or a dying server tore down.
      case INTERNAL, UNKNOWN ->
          error.getMessage().contains("RST_STREAM") || error.getMessage().contains("channel closed");
      default -> false;
    };
  }
}
