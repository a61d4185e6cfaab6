package com.paysched.client;

import io.grpc.Status;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;

/** Bad input. The message lists the violations, one a line. */
public final class ValidationException extends PayschedException {
  private static final long serialVersionUID = 1;

  /**
   * One fault in an input.
   *
   * @param field a path such as {@code instance.activities[3].modes}; empty if no field is at fault
   * @param description the cause
   */
  public record Violation(String field, String description) implements Serializable {
    @Override
    public String toString() {
      return field.isEmpty() ? description : field + ": " + description;
    }
  }

  private final Violation[] violations;

  ValidationException(List<Violation> violations, Throwable cause) {
    super(
        Status.Code.INVALID_ARGUMENT,
        violations.stream().map(Violation::toString).collect(Collectors.joining("\n")),
        cause);
    this.violations = violations.toArray(Violation[]::new);
  }

  /** Returns the faults, at least one. */
  public List<Violation> violations() {
    return List.of(violations);
  }
}
