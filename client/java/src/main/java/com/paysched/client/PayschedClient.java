package com.paysched.client;

import com.google.protobuf.ByteString;
import com.paysched.client.ValidationException.Violation;
import com.paysched.v1.CompareRequest;
import com.paysched.v1.Comparison;
import com.paysched.v1.ContractTerms;
import com.paysched.v1.CreateRunRequest;
import com.paysched.v1.EvaluateRequest;
import com.paysched.v1.Evaluation;
import com.paysched.v1.ExportFormat;
import com.paysched.v1.ExportPlanRequest;
import com.paysched.v1.ExportPlanResponse;
import com.paysched.v1.Frontier;
import com.paysched.v1.FrontierRequest;
import com.paysched.v1.ImportProjectRequest;
import com.paysched.v1.ImportProjectResponse;
import com.paysched.v1.Instance;
import com.paysched.v1.ListRunsRequest;
import com.paysched.v1.ListRunsResponse;
import com.paysched.v1.Plan;
import com.paysched.v1.Proposal;
import com.paysched.v1.ProposalOptions;
import com.paysched.v1.ProposeRequest;
import com.paysched.v1.RespondRequest;
import com.paysched.v1.Result;
import com.paysched.v1.Run;
import com.paysched.v1.SimulateRequest;
import com.paysched.v1.Simulation;
import com.paysched.v1.SolveOptions;
import com.paysched.v1.SolveRequest;
import com.paysched.v1.SolverServiceGrpc.SolverServiceBlockingStub;
import com.paysched.v1.SweepPoint;
import com.paysched.v1.SweepRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A connection to a paysched server. Threads may share it.
 *
 * <p>A call that searches returns a future, and cancelling that future stops the search. The others
 * block. Failures are {@link PayschedException}s, and calls that are safe to repeat are retried
 * while the server is out of reach or asks for a wait.
 */
public final class PayschedClient implements AutoCloseable {
  private static final int MAX_FILE_BYTES = 32 << 20;

  private final Transport transport;

  PayschedClient(Transport transport) {
    this.transport = transport;
  }

  /** Returns a client of the server at {@code host:port}, without TLS or a key. */
  public static PayschedClient connect(String address) {
    return builder(address).build();
  }

  /** Begins a client of the server at {@code host:port}. */
  public static ClientBuilder builder(String address) {
    return new ClientBuilder(address);
  }

  /** Searches for as long as the call lasts. */
  public CompletableFuture<Result> solve(Instance instance, SolveOptions options) {
    return solve(instance, options, progress -> {});
  }

  /** Searches for as long as the call lasts. Each message has the run's id, for {@link #run}. */
  public CompletableFuture<Result> solve(
      Instance instance, SolveOptions options, ProgressListener listener) {
    var request = SolveRequest.newBuilder().setInstance(instance).setOptions(options).build();
    return solve(request, listener);
  }

  /** Searches for as long as the call lasts, with labels. */
  public CompletableFuture<Result> solve(SolveRequest request, ProgressListener listener) {
    return transport.stream(Cursors.solve(request, listener));
  }

  /** Queues a run that outlives this program and a restart of the server. */
  public RunHandle submit(Instance instance, SolveOptions options) {
    return submit(CreateRunRequest.newBuilder().setInstance(instance).setOptions(options).build());
  }

  /**
   * Queues a run, with labels. Retries never create a second run; an idempotency key of your own
   * extends that to a restart of your program.
   */
  public RunHandle submit(CreateRunRequest request) {
    CreateRunRequest keyed =
        request.getIdempotencyKey().isEmpty()
            ? request.toBuilder().setIdempotencyKey(UUID.randomUUID().toString()).build()
            : request;
    return run(transport.call(SolverServiceBlockingStub::createRun, keyed).getRun().getId());
  }

  /**
   * Seeks the contract that gains the client most under uncertain durations, for as long as the call
   * lasts. Import the instance with {@code ContractTerms.for_proposal} for the typical terms.
   */
  public CompletableFuture<Proposal> propose(Instance instance, SolveOptions options) {
    return propose(instance, options, progress -> {});
  }

  /** Proposes, and passes on the NPVs of the contract that leads. */
  public CompletableFuture<Proposal> propose(
      Instance instance, SolveOptions options, ProgressListener listener) {
    var request = ProposeRequest.newBuilder().setInstance(instance).setOptions(options).build();
    return propose(request, listener);
  }

  /** Proposes, with labels or a limit on the basis or the advance. */
  public CompletableFuture<Proposal> propose(ProposeRequest request, ProgressListener listener) {
    return transport.stream(Cursors.propose(request, listener));
  }

  /** Queues a proposal as a run that outlives this program. {@link RunHandle#proposal()} has it. */
  public RunHandle submitProposal(
      Instance instance, SolveOptions options, ProposalOptions proposalOptions) {
    var request = CreateRunRequest.newBuilder().setInstance(instance).setOptions(options);
    return submit(request.setProposalOptions(proposalOptions).build());
  }

  /** Returns a handle on an existing run, without calling the server. */
  public RunHandle run(String id) {
    return new RunHandle(transport, Objects.requireNonNull(id, "id"));
  }

  /** Lists the caller's runs, newest first and without their plans. */
  public Stream<Run> listRuns() {
    return listRuns(ListRunsRequest.getDefaultInstance());
  }

  /** Lists the runs that match a filter. Pages are fetched as the stream is read. */
  public Stream<Run> listRuns(ListRunsRequest filter) {
    return Stream.iterate(
            page(filter, filter.getPageToken()),
            Objects::nonNull,
            last -> last.getNextPageToken().isEmpty() ? null : page(filter, last.getNextPageToken()))
        .flatMap(page -> page.getRunsList().stream());
  }

  /** Finds the contractor's best response to the given payment events, in at most 60 s. */
  public CompletableFuture<Result> respond(Instance instance, List<String> paymentEvents) {
    return respond(
        RespondRequest.newBuilder().setInstance(instance).addAllPaymentEvents(paymentEvents).build());
  }

  /** Finds the contractor's best response, to stages or with a time limit of your own. */
  public CompletableFuture<Result> respond(RespondRequest request) {
    return transport.async(
        () -> transport.call(SolverServiceBlockingStub::respond, request).getResult());
  }

  /** Computes a plan's NPVs, payments and cash flow, and lists the rules that it breaks. */
  public Evaluation evaluate(Instance instance, Plan plan) {
    var request = EvaluateRequest.newBuilder().setInstance(instance).setPlan(plan).build();
    return transport.call(SolverServiceBlockingStub::evaluate, request).getEvaluation();
  }

  /** Evaluates a result's plan, with a verdict on whether its claims hold for the instance. */
  public Evaluation evaluateResult(Instance instance, Result result) {
    var request = EvaluateRequest.newBuilder().setInstance(instance).setResult(result).build();
    return transport.call(SolverServiceBlockingStub::evaluate, request).getEvaluation();
  }

  /** Values a plan's payment events or stages over 10,000 draws of uncertain durations. */
  public CompletableFuture<Simulation> simulate(Instance instance, Plan plan) {
    return simulate(SimulateRequest.newBuilder().setInstance(instance).setPlan(plan).build());
  }

  /** Simulates with draws and a seed of your own, or replays given durations. */
  public CompletableFuture<Simulation> simulate(SimulateRequest request) {
    return simulate(request, (done, draws) -> {});
  }

  /** Simulates, and tells a listener how many of the draws are done. */
  public CompletableFuture<Simulation> simulate(
      SimulateRequest request, SimulationListener listener) {
    return transport.stream(Cursors.simulate(request, listener));
  }

  /** Solves an instance at each of several values of one term. The budget is for each point. */
  public CompletableFuture<List<SweepPoint>> sweep(SweepRequest request) {
    return sweep(request, point -> {});
  }

  /** Sweeps, and passes each point to a listener as it comes. A broken sweep goes on from there. */
  public CompletableFuture<List<SweepPoint>> sweep(
      SweepRequest request, Consumer<SweepPoint> listener) {
    return transport.stream(Cursors.sweep(request, listener));
  }

  /** Finds the plans that no other plan beats for both client and contractor. */
  public CompletableFuture<Frontier> frontier(Instance instance, SolveOptions options) {
    var request = FrontierRequest.newBuilder().setInstance(instance).setOptions(options).build();
    return transport.async(
        () -> transport.call(SolverServiceBlockingStub::frontier, request).getFrontier());
  }

  /**
   * Sets the usual ways to pay, the instance's draft and the best plans side by side. A time limit
   * is for the whole call.
   */
  public CompletableFuture<Comparison> compare(Instance instance, SolveOptions options) {
    return compare(CompareRequest.newBuilder().setInstance(instance).setOptions(options).build());
  }

  /** Compares, with a plan for the searches to start from. */
  public CompletableFuture<Comparison> compare(CompareRequest request) {
    return transport.async(
        () -> transport.call(SolverServiceBlockingStub::compare, request).getComparison());
  }

  /**
   * Reads a planner's file, recognised by its content. The response has the instance, and the
   * warnings and defaults to show to the planner.
   */
  public ImportProjectResponse importProject(Path file, ContractTerms terms) throws IOException {
    if (Files.size(file) > MAX_FILE_BYTES) {
      String cause = "is over the 32 MiB that a request holds; use `paysched convert` on it";
      throw new ValidationException(List.of(new Violation(file.toString(), cause)), null);
    }
    return importProject(
        ImportProjectRequest.newBuilder()
            .setContent(ByteString.copyFrom(Files.readAllBytes(file)))
            .setFilename(file.getFileName().toString())
            .setTerms(terms)
            .build());
  }

  /** Reads a planner's file from its bytes, with options for how to read it. */
  public ImportProjectResponse importProject(ImportProjectRequest request) {
    return transport.call(SolverServiceBlockingStub::importProject, request);
  }

  /** Writes a plan as a file. The response has its content and a name to save it under. */
  public ExportPlanResponse exportPlan(Instance instance, Result result, ExportFormat format) {
    var request =
        ExportPlanRequest.newBuilder().setInstance(instance).setResult(result).setFormat(format);
    return exportPlan(request.build());
  }

  /** Writes the contract that a proposal recommends, as the document for the other party. */
  public ExportPlanResponse exportContract(Proposal proposal, ExportFormat format) {
    if (!proposal.hasContract()) {
      String cause = "recommends no contract; give exportPlan the contract and result of a row";
      throw new ValidationException(List.of(new Violation("proposal", cause)), null);
    }
    return exportPlan(
        ExportPlanRequest.newBuilder()
            .setInstance(proposal.getContract())
            .setResult(proposal.getResult())
            .setFormat(format)
            .setContractOnly(true)
            .build());
  }

  /** Writes the contract alone, or a report with a comparison, a simulation or a proposal. */
  public ExportPlanResponse exportPlan(ExportPlanRequest request) {
    return transport.call(SolverServiceBlockingStub::exportPlan, request);
  }

  /** Ends the connection, and fails the calls under way. Submitted runs go on. */
  @Override
  public void close() {
    transport.close();
  }

  private ListRunsResponse page(ListRunsRequest filter, String token) {
    var request = filter.toBuilder().setPageToken(token).build();
    return transport.call(SolverServiceBlockingStub::listRuns, request);
  }
}
