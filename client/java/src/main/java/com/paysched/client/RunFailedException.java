package com.paysched.client;

import com.paysched.v1.Progress;
import com.paysched.v1.Proposal;
import com.paysched.v1.Result;
import io.grpc.Status;

/** The run ended with an error. */
public final class RunFailedException extends PayschedException {
  private static final long serialVersionUID = 1;

  private final Progress last;

  RunFailedException(Progress last) {
    super(Status.Code.UNKNOWN, "run " + last.getRunId() + " failed: " + last.getError(), null);
    this.last = last;
  }

  /** Returns the run's id. */
  public String runId() {
    return last.getRunId();
  }

  /** Returns the result, with the best plan that the run found before it failed. */
  public Result result() {
    return last.getResult();
  }

  /** Returns what a proposal's run had found. For any other run it is empty. */
  public Proposal proposal() {
    return last.getProposal();
  }
}
