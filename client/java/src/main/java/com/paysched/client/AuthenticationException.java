package com.paysched.client;

import io.grpc.Status;

/** The API key is missing, unknown or not allowed to do this. */
public final class AuthenticationException extends PayschedException {
  private static final long serialVersionUID = 1;

  AuthenticationException(Status.Code code, String message, Throwable cause) {
    super(code, message, cause);
  }
}
