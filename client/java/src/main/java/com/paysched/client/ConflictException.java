package com.paysched.client;

import io.grpc.Status;

/** The run's state forbids the call, or the idempotency key belongs to another request. */
public final class ConflictException extends PayschedException {
  private static final long serialVersionUID = 1;

  ConflictException(Status.Code code, String message, Throwable cause) {
    super(code, message, cause);
  }
}
