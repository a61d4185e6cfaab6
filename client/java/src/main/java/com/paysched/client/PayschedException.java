package com.paysched.client;

import io.grpc.Status;

/** Any failure that the server or this library reports. Subclasses name the usual ones. */
public class PayschedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Status.Code code;

  PayschedException(Status.Code code, String message, Throwable cause) {
    super(message, cause);
    this.code = code;
  }

  /** Returns the gRPC status code. */
  public Status.Code code() {
    return code;
  }
}
