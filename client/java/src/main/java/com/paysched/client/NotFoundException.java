package com.paysched.client;

import io.grpc.Status;

/** The caller has no run with that id. */
public final class NotFoundException extends PayschedException {
  private static final long serialVersionUID = 1;

  NotFoundException(Status.Code code, String message, Throwable cause) {
    super(code, message, cause);
  }
}
