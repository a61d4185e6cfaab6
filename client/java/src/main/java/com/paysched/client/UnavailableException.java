package com.paysched.client;

import io.grpc.Status;

/** The server stayed out of reach for as long as the client retried. */
public final class UnavailableException extends PayschedException {
  private static final long serialVersionUID = 1;

  UnavailableException(Status.Code code, String message, Throwable cause) {
    super(code, message, cause);
  }
}
