package com.paysched.client;

import com.paysched.v1.Budget;
import com.paysched.v1.CancelRunRequest;
import com.paysched.v1.DeleteRunRequest;
import com.paysched.v1.GetRunRequest;
import com.paysched.v1.Instance;
import com.paysched.v1.Progress;
import com.paysched.v1.Proposal;
import com.paysched.v1.Result;
import com.paysched.v1.ResumeRunRequest;
import com.paysched.v1.Run;
import com.paysched.v1.SolverServiceGrpc.SolverServiceBlockingStub;
import com.paysched.v1.UpdateBudgetRequest;
import io.grpc.Status;
import java.util.concurrent.CompletableFuture;

/** A run on the server, from {@link PayschedClient#submit} or {@link PayschedClient#run}. */
public final class RunHandle {
  private final Transport transport;
  private final String id;

  RunHandle(Transport transport, String id) {
    this.transport = transport;
    this.id = id;
  }

  /** Returns the run's id. */
  public String id() {
    return id;
  }

  /** Returns the result to come, as {@link #watch(ProgressListener)} does. */
  public CompletableFuture<Result> result() {
    return watch(progress -> {});
  }

  /**
   * Passes the run's progress to a listener, and returns the result to come. A broken stream is
   * reopened after the last message seen. The future fails with {@link RunFailedException} if the
   * run does. Cancelling the future ends only the watch; {@link #cancel} ends the run.
   */
  public CompletableFuture<Result> watch(ProgressListener listener) {
    return watch(0, listener);
  }

  /** Watches the messages after a sequence number. An ended run's last message is always sent. */
  public CompletableFuture<Result> watch(long afterSequence, ProgressListener listener) {
    return transport.stream(Cursors.watch(id, afterSequence, listener, Progress::getResult));
  }

  /** Returns the proposal to come, as {@link #proposal(ProgressListener)} does. */
  public CompletableFuture<Proposal> proposal() {
    return proposal(progress -> {});
  }

  /**
   * Watches a proposal's run, and returns the proposal to come: after {@link #cancel}, the best so
   * far. For any other run the future fails with {@link ConflictException}, once that has ended.
   */
  public CompletableFuture<Proposal> proposal(ProgressListener listener) {
    return transport.stream(Cursors.watch(id, 0, listener, this::proposalIn));
  }

  /** Stops the run and returns its result, with the best plan so far. */
  public Result cancel() {
    var request = CancelRunRequest.newBuilder().setRunId(id).build();
    return transport.call(SolverServiceBlockingStub::cancelRun, request).getRun().getResult();
  }

  /** Raises or lowers a live run's limits. A limit left unset stays as it is. */
  public Run setBudget(Budget budget) {
    var request = UpdateBudgetRequest.newBuilder().setRunId(id).setBudget(budget).build();
    return transport.call(SolverServiceBlockingStub::updateBudget, request).getRun();
  }

  /** Continues a stopped run. The limits are totals since the run began. */
  public Run resume(Budget budget) {
    var request = ResumeRunRequest.newBuilder().setRunId(id).setBudget(budget).build();
    return transport.call(SolverServiceBlockingStub::resumeRun, request, false).getRun();
  }

  /** Returns the run as it is now, without waiting for its end. */
  public Run get() {
    var request = GetRunRequest.newBuilder().setRunId(id).build();
    return transport.call(SolverServiceBlockingStub::getRun, request).getRun();
  }

  /** Returns the instance that the run solves. */
  public Instance instance() {
    var request = GetRunRequest.newBuilder().setRunId(id).setIncludeInstance(true).build();
    return transport.call(SolverServiceBlockingStub::getRun, request).getInstance();
  }

  /** Removes the run and its history, stopping it first if it is live. */
  public void delete() {
    var request = DeleteRunRequest.newBuilder().setRunId(id).build();
    transport.call(SolverServiceBlockingStub::deleteRun, request, false);
  }

  @Override
  public String toString() {
    return "RunHandle[" + id + "]";
  }

  private Proposal proposalIn(Progress last) {
    if (!last.hasProposal()) {
      String cause = "run " + id + " is not a proposal";
      throw new ConflictException(Status.Code.FAILED_PRECONDITION, cause, null);
    }
    return last.getProposal();
  }
}
