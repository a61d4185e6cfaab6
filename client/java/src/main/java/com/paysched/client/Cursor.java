package com.paysched.client;

import com.google.protobuf.Message;
import com.paysched.v1.SolverServiceGrpc.SolverServiceBlockingStub;
import java.util.Iterator;

/** A position in the stream that answers a {@code Q} with {@code R}s, which add up to a {@code T}. */
interface Cursor<Q extends Message, R, T> {
  /** Returns the request for the stream from this position on. */
  Q request();

  /** Opens the stream with that request, as the server can take it. */
  Iterator<R> open(SolverServiceBlockingStub stub, Q request);

  /** Moves past a response. Returns the outcome if it was the last one, and null otherwise. */
  T advance(R response);

  /** Reports whether the stream may be opened again. */
  default boolean repeatable() {
    return true;
  }
}
