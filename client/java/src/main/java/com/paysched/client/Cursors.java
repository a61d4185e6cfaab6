package com.paysched.client;

import com.google.protobuf.Message;
import com.paysched.v1.Progress;
import com.paysched.v1.Proposal;
import com.paysched.v1.ProposeRequest;
import com.paysched.v1.ProposeResponse;
import com.paysched.v1.Result;
import com.paysched.v1.RunState;
import com.paysched.v1.SimulateRequest;
import com.paysched.v1.SimulateResponse;
import com.paysched.v1.Simulation;
import com.paysched.v1.SolveRequest;
import com.paysched.v1.SolveResponse;
import com.paysched.v1.SolverServiceGrpc.SolverServiceBlockingStub;
import com.paysched.v1.SweepPoint;
import com.paysched.v1.SweepRequest;
import com.paysched.v1.SweepResponse;
import com.paysched.v1.WatchRunRequest;
import com.paysched.v1.WatchRunResponse;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;

/** The cursors of the streams. */
final class Cursors {
  private Cursors() {}

  static <T> Cursor<WatchRunRequest, WatchRunResponse, T> watch(
      String runId, long afterSequence, ProgressListener listener, Function<Progress, T> outcome) {
    return new Cursor<>() {
      private long seen = afterSequence;

      @Override
      public WatchRunRequest request() {
        return WatchRunRequest.newBuilder().setRunId(runId).setAfterSequence(seen).build();
      }

      @Override
      public Iterator<WatchRunResponse> open(
          SolverServiceBlockingStub stub, WatchRunRequest admitted) {
        return stub.watchRun(admitted);
      }

      @Override
      public T advance(WatchRunResponse response) {
        Progress progress = response.getProgress();
        if (progress.getSequence() <= seen && !progress.hasResult()) {
          return null;
        }
        seen = progress.getSequence();
        return deliver(progress, listener, outcome);
      }
    };
  }

  static Cursor<SolveRequest, SolveResponse, Result> solve(
      SolveRequest request, ProgressListener listener) {
    return work(
        request,
        SolverServiceBlockingStub::solve,
        response -> deliver(response.getProgress(), listener, Progress::getResult));
  }

  static Cursor<ProposeRequest, ProposeResponse, Proposal> propose(
      ProposeRequest request, ProgressListener listener) {
    return work(
        request,
        SolverServiceBlockingStub::propose,
        response -> deliver(response.getProgress(), listener, Progress::getProposal));
  }

  static Cursor<SimulateRequest, SimulateResponse, Simulation> simulate(
      SimulateRequest request, SimulationListener listener) {
    return work(
        request,
        SolverServiceBlockingStub::simulate,
        response -> {
          listener.onProgress(response.getDrawsDone(), response.getDraws());
          return response.hasSimulation() ? response.getSimulation() : null;
        });
  }

  static Cursor<SweepRequest, SweepResponse, List<SweepPoint>> sweep(
      SweepRequest request, Consumer<SweepPoint> listener) {
    return new Cursor<>() {
      private final List<SweepPoint> points = new ArrayList<>();

      @Override
      public SweepRequest request() {
        List<Double> rest = request.getValuesList().subList(points.size(), request.getValuesCount());
        return request.toBuilder().clearValues().addAllValues(rest).build();
      }

      @Override
      public Iterator<SweepResponse> open(SolverServiceBlockingStub stub, SweepRequest admitted) {
        return stub.sweep(admitted);
      }

      @Override
      public List<SweepPoint> advance(SweepResponse response) {
        points.add(response.getPoint());
        listener.accept(response.getPoint());
        return points.size() == request.getValuesCount() ? List.copyOf(points) : null;
      }
    };
  }

  /** Returns the cursor of work that ends with its call, and so is not repeated once it has begun. */
  private static <Q extends Message, R, T> Cursor<Q, R, T> work(
      Q request, BiFunction<SolverServiceBlockingStub, Q, Iterator<R>> rpc, Function<R, T> read) {
    return new Cursor<>() {
      private boolean begun;

      @Override
      public Q request() {
        return request;
      }

      @Override
      public Iterator<R> open(SolverServiceBlockingStub stub, Q admitted) {
        return rpc.apply(stub, admitted);
      }

      @Override
      public T advance(R response) {
        begun = true;
        return read.apply(response);
      }

      @Override
      public boolean repeatable() {
        return !begun;
      }
    };
  }

  private static <T> T deliver(
      Progress progress, ProgressListener listener, Function<Progress, T> outcome) {
    listener.onProgress(progress);
    if (!progress.hasResult()) {
      return null;
    }
    if (progress.getState() == RunState.RUN_STATE_FAILED) {
      throw new RunFailedException(progress);
    }
    return outcome.apply(progress);
  }
}
