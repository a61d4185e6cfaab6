package com.paysched.client;

import com.google.protobuf.Message;
import com.paysched.v1.GetServerInfoRequest;
import com.paysched.v1.SolverServiceGrpc;
import com.paysched.v1.SolverServiceGrpc.SolverServiceBlockingStub;
import io.grpc.Context;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.MetadataUtils;
import java.time.Duration;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** Makes calls, with retries and typed errors. */
final class Transport {
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  // A server that has never answered is more likely a wrong address than a restart.
  private static final Duration PATIENCE_AT_FIRST = Duration.ofSeconds(5);

  private final ManagedChannel channel;
  private final SolverServiceBlockingStub stub;
  private final Duration retryTimeout;
  private final ExecutorService threads = Executors.newCachedThreadPool(Transport::daemon);
  private volatile boolean answered;
  // The API revision that the server was last seen to have.
  private volatile int revision = 1;

  Transport(ManagedChannel channel, Metadata headers, Duration retryTimeout) {
    this.channel = channel;
    this.retryTimeout = retryTimeout;
    this.stub =
        SolverServiceGrpc.newBlockingStub(channel)
            // The server limits requests, and an answer can be far larger than its request.
            .withMaxInboundMessageSize(Integer.MAX_VALUE)
            .withInterceptors(MetadataUtils.newAttachHeadersInterceptor(headers));
  }

  /** Makes a call that is safe to repeat. */
  <Q extends Message, T> T call(BiFunction<SolverServiceBlockingStub, Q, T> rpc, Q request) {
    return call(rpc, request, true);
  }

  <Q extends Message, T> T call(
      BiFunction<SolverServiceBlockingStub, Q, T> rpc, Q request, boolean repeatable) {
    Need need = Need.of(request);
    Q admitted = admit(request, need);
    Backoff backoff = new Backoff(this::patience);
    while (true) {
      try {
        AnswerRevision answer = new AnswerRevision();
        T response = rpc.apply(answer.listenTo(stub), admitted);
        accept(need, answer);
        return response;
      } catch (StatusRuntimeException failure) {
        recover(backoff, failure, repeatable);
      }
    }
  }

  /** Reads a stream to its last message, and reopens it at the cursor when it breaks. */
  <Q extends Message, R, T> CompletableFuture<T> stream(Cursor<Q, R, T> cursor) {
    return async(() -> read(cursor));
  }

  /** Does the work on a thread of its own. Completing the future in any way hangs up its calls. */
  <T> CompletableFuture<T> async(Supplier<T> work) {
    // Forked, so that the work keeps the caller's trace but may outlive the caller's own request.
    Context.CancellableContext context = Context.current().fork().withCancellation();
    CompletableFuture<T> future = new CompletableFuture<>();
    future.whenComplete((result, failure) -> context.cancel(null));
    Runnable task =
        () -> {
          try {
            future.complete(context.call(work::get));
          } catch (Throwable failure) {
            future.completeExceptionally(failure);
          }
        };
    threads.execute(task);
    return future;
  }

  void close() {
    // The pool is left to empty itself, so a call made after this fails as any other does.
    channel.shutdownNow();
  }

  private <Q extends Message, R, T> T read(Cursor<Q, R, T> cursor) {
    Need need = Need.of(cursor.request());
    Backoff backoff = new Backoff(this::patience);
    AnswerRevision answer = new AnswerRevision();
    Iterator<R> responses = cursor.open(answer.listenTo(stub), admit(cursor.request(), need));
    while (true) {
      R response;
      try {
        if (!responses.hasNext()) {
          throw Status.UNAVAILABLE
              .withDescription("the stream ended before its last message")
              .asRuntimeException();
        }
        response = responses.next();
      } catch (StatusRuntimeException failure) {
        recover(backoff, failure, cursor.repeatable());
        responses = cursor.open(answer.listenTo(stub), admit(cursor.request(), need));
        continue;
      }
      accept(need, answer);
      backoff.reset();
      T outcome = cursor.advance(response);
      if (outcome != null) {
        awaitStatus(responses);
        return outcome;
      }
    }
  }

  /** Returns a request as the server can take it, or refuses one that it would misunderstand. */
  private <Q extends Message> Q admit(Q request, Need need) {
    if (need.whole() <= revision) {
      return request;
    }
    int stated = askRevision();
    need.check(stated);
    return stated < need.whole() ? Revisions.withoutDispensable(request, stated) : request;
  }

  private int askRevision() {
    try {
      var question = GetServerInfoRequest.getDefaultInstance();
      return call(SolverServiceBlockingStub::getServerInfo, question).getApiRevision();
    } catch (UnsupportedException tooOldToSay) {
      return 1;
    }
  }

  /** Refuses an answer from an older replica than the one that was asked for its revision. */
  private void accept(Need need, AnswerRevision answer) {
    answered = true;
    int stated = answer.get();
    revision = stated;
    need.check(stated);
  }

  /** Lets a stream end by itself, or the server and any interceptor would record a hang-up. */
  private static void awaitStatus(Iterator<?> responses) {
    try {
      responses.hasNext();
    } catch (StatusRuntimeException afterLastMessage) {
      // The outcome has arrived, and stands.
    }
  }

  private void recover(Backoff backoff, StatusRuntimeException failure, boolean repeatable) {
    if (channel.isShutdown()) {
      throw new PayschedException(Status.Code.CANCELLED, "the client is closed", failure);
    }
    PayschedException error = Errors.translate(failure);
    if (error instanceof ResourceExhaustedException) {
      answered = true;
    }
    backoff.pauseAfter(error, repeatable);
    // gRPC's own pause between connection attempts grows to two minutes.
    channel.resetConnectBackoff();
  }

  private Duration patience() {
    if (retryTimeout != null) {
      return retryTimeout;
    }
    return answered ? PATIENCE : PATIENCE_AT_FIRST;
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "paysched-client");
    thread.setDaemon(true);
    return thread;
  }
}
