package com.paysched.v1;

import static io.grpc.MethodDescriptor.generateFullMethodName;

/**
 * <pre>
 * Finds the payment plan that is best for a project's client, given that the
 * contractor responds with its own best schedule.
 * Bad input gives INVALID_ARGUMENT with a google.rpc.BadRequest that lists the
 * fields at fault. A request is at most 32 MiB, or 128 MiB for Evaluate and
 * ExportPlan, and an answer at most 512 MiB.
 * </pre>
 */
@io.grpc.stub.annotations.GrpcGenerated
public final class SolverServiceGrpc {

  private SolverServiceGrpc() {}

  public static final java.lang.String SERVICE_NAME = "paysched.v1.SolverService";

  // Static method descriptors that strictly reflect the proto.
  private static volatile io.grpc.MethodDescriptor<com.paysched.v1.SolveRequest,
      com.paysched.v1.SolveResponse> getSolveMethod;

  @io.grpc.stub.annotations.RpcMethod(
      fullMethodName = SERVICE_NAME + '/' + "Solve",
      requestType = com.paysched.v1.SolveRequest.class,
      responseType = com.paysched.v1.SolveResponse.class,
      methodType = io.grpc.MethodDescriptor.MethodType.SERVER_STREAMING)
  public static io.grpc.MethodDescriptor<com.paysched.v1.SolveRequest,
      com.paysched.v1.SolveResponse> getSolveMethod() {
    io.grpc.MethodDescriptor<com.paysched.v1.SolveRequest, com.paysched.v1.SolveResponse> getSolveMethod;
    if ((getSolveMethod = SolverServiceGrpc.getSolveMethod) == null) {
      synchronized (SolverServiceGrpc.class) {
        if ((getSolveMethod = SolverServiceGrpc.getSolveMethod) == null) {
          SolverServiceGrpc.getSolveMethod = getSolveMethod =
              io.grpc.MethodDescriptor.<com.paysched.v1.SolveRequest, com.paysched.v1.SolveResponse>newBuilder()
              .setType(io.grpc.MethodDescriptor.MethodType.SERVER_STREAMING)
              .setFullMethodName(generateFullMethodName(SERVICE_NAME, "Solve"))
              .setSampledToLocalTracing(true)
              .setRequestMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.SolveRequest.getDefaultInstance()))
              .setResponseMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.SolveResponse.getDefaultInstance()))
              .setSchemaDescriptor(new SolverServiceMethodDescriptorSupplier("Solve"))
              .build();
        }
      }
    }
    return getSolveMethod;
  }

  private static volatile io.grpc.MethodDescriptor<com.paysched.v1.ProposeRequest,
      com.paysched.v1.ProposeResponse> getProposeMethod;

  @io.grpc.stub.annotations.RpcMethod(
      fullMethodName = SERVICE_NAME + '/' + "Propose",
      requestType = com.paysched.v1.ProposeRequest.class,
      responseType = com.paysched.v1.ProposeResponse.class,
      methodType = io.grpc.MethodDescriptor.MethodType.SERVER_STREAMING)
  public static io.grpc.MethodDescriptor<com.paysched.v1.ProposeRequest,
      com.paysched.v1.ProposeResponse> getProposeMethod() {
    io.grpc.MethodDescriptor<com.paysched.v1.ProposeRequest, com.paysched.v1.ProposeResponse> getProposeMethod;
    if ((getProposeMethod = SolverServiceGrpc.getProposeMethod) == null) {
      synchronized (SolverServiceGrpc.class) {
        if ((getProposeMethod = SolverServiceGrpc.getProposeMethod) == null) {
          SolverServiceGrpc.getProposeMethod = getProposeMethod =
              io.grpc.MethodDescriptor.<com.paysched.v1.ProposeRequest, com.paysched.v1.ProposeResponse>newBuilder()
              .setType(io.grpc.MethodDescriptor.MethodType.SERVER_STREAMING)
              .setFullMethodName(generateFullMethodName(SERVICE_NAME, "Propose"))
              .setSampledToLocalTracing(true)
              .setRequestMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.ProposeRequest.getDefaultInstance()))
              .setResponseMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.ProposeResponse.getDefaultInstance()))
              .setSchemaDescriptor(new SolverServiceMethodDescriptorSupplier("Propose"))
              .build();
        }
      }
    }
    return getProposeMethod;
  }

  private static volatile io.grpc.MethodDescriptor<com.paysched.v1.CreateRunRequest,
      com.paysched.v1.CreateRunResponse> getCreateRunMethod;

  @io.grpc.stub.annotations.RpcMethod(
      fullMethodName = SERVICE_NAME + '/' + "CreateRun",
      requestType = com.paysched.v1.CreateRunRequest.class,
      responseType = com.paysched.v1.CreateRunResponse.class,
      methodType = io.grpc.MethodDescriptor.MethodType.UNARY)
  public static io.grpc.MethodDescriptor<com.paysched.v1.CreateRunRequest,
      com.paysched.v1.CreateRunResponse> getCreateRunMethod() {
    io.grpc.MethodDescriptor<com.paysched.v1.CreateRunRequest, com.paysched.v1.CreateRunResponse> getCreateRunMethod;
    if ((getCreateRunMethod = SolverServiceGrpc.getCreateRunMethod) == null) {
      synchronized (SolverServiceGrpc.class) {
        if ((getCreateRunMethod = SolverServiceGrpc.getCreateRunMethod) == null) {
          SolverServiceGrpc.getCreateRunMethod = getCreateRunMethod =
              io.grpc.MethodDescriptor.<com.paysched.v1.CreateRunRequest, com.paysched.v1.CreateRunResponse>newBuilder()
              .setType(io.grpc.MethodDescriptor.MethodType.UNARY)
              .setFullMethodName(generateFullMethodName(SERVICE_NAME, "CreateRun"))
              .setSampledToLocalTracing(true)
              .setRequestMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.CreateRunRequest.getDefaultInstance()))
              .setResponseMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.CreateRunResponse.getDefaultInstance()))
              .setSchemaDescriptor(new SolverServiceMethodDescriptorSupplier("CreateRun"))
              .build();
        }
      }
    }
    return getCreateRunMethod;
  }

  private static volatile io.grpc.MethodDescriptor<com.paysched.v1.GetRunRequest,
      com.paysched.v1.GetRunResponse> getGetRunMethod;

  @io.grpc.stub.annotations.RpcMethod(
      fullMethodName = SERVICE_NAME + '/' + "GetRun",
      requestType = com.paysched.v1.GetRunRequest.class,
      responseType = com.paysched.v1.GetRunResponse.class,
      methodType = io.grpc.MethodDescriptor.MethodType.UNARY)
  public static io.grpc.MethodDescriptor<com.paysched.v1.GetRunRequest,
      com.paysched.v1.GetRunResponse> getGetRunMethod() {
    io.grpc.MethodDescriptor<com.paysched.v1.GetRunRequest, com.paysched.v1.GetRunResponse> getGetRunMethod;
    if ((getGetRunMethod = SolverServiceGrpc.getGetRunMethod) == null) {
      synchronized (SolverServiceGrpc.class) {
        if ((getGetRunMethod = SolverServiceGrpc.getGetRunMethod) == null) {
          SolverServiceGrpc.getGetRunMethod = getGetRunMethod =
              io.grpc.MethodDescriptor.<com.paysched.v1.GetRunRequest, com.paysched.v1.GetRunResponse>newBuilder()
              .setType(io.grpc.MethodDescriptor.MethodType.UNARY)
              .setFullMethodName(generateFullMethodName(SERVICE_NAME, "GetRun"))
              .setSampledToLocalTracing(true)
              .setRequestMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.GetRunRequest.getDefaultInstance()))
              .setResponseMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.GetRunResponse.getDefaultInstance()))
              .setSchemaDescriptor(new SolverServiceMethodDescriptorSupplier("GetRun"))
              .build();
        }
      }
    }
    return getGetRunMethod;
  }

  private static volatile io.grpc.MethodDescriptor<com.paysched.v1.ListRunsRequest,
      com.paysched.v1.ListRunsResponse> getListRunsMethod;

  @io.grpc.stub.annotations.RpcMethod(
      fullMethodName = SERVICE_NAME + '/' + "ListRuns",
      requestType = com.paysched.v1.ListRunsRequest.class,
      responseType = com.paysched.v1.ListRunsResponse.class,
      methodType = io.grpc.MethodDescriptor.MethodType.UNARY)
  public static io.grpc.MethodDescriptor<com.paysched.v1.ListRunsRequest,
      com.paysched.v1.ListRunsResponse> getListRunsMethod() {
    io.grpc.MethodDescriptor<com.paysched.v1.ListRunsRequest, com.paysched.v1.ListRunsResponse> getListRunsMethod;
    if ((getListRunsMethod = SolverServiceGrpc.getListRunsMethod) == null) {
      synchronized (SolverServiceGrpc.class) {
        if ((getListRunsMethod = SolverServiceGrpc.getListRunsMethod) == null) {
          SolverServiceGrpc.getListRunsMethod = getListRunsMethod =
              io.grpc.MethodDescriptor.<com.paysched.v1.ListRunsRequest, com.paysched.v1.ListRunsResponse>newBuilder()
              .setType(io.grpc.MethodDescriptor.MethodType.UNARY)
              .setFullMethodName(generateFullMethodName(SERVICE_NAME, "ListRuns"))
              .setSampledToLocalTracing(true)
              .setRequestMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.ListRunsRequest.getDefaultInstance()))
              .setResponseMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.ListRunsResponse.getDefaultInstance()))
              .setSchemaDescriptor(new SolverServiceMethodDescriptorSupplier("ListRuns"))
              .build();
        }
      }
    }
    return getListRunsMethod;
  }

  private static volatile io.grpc.MethodDescriptor<com.paysched.v1.DeleteRunRequest,
      com.paysched.v1.DeleteRunResponse> getDeleteRunMethod;

  @io.grpc.stub.annotations.RpcMethod(
      fullMethodName = SERVICE_NAME + '/' + "DeleteRun",
      requestType = com.paysched.v1.DeleteRunRequest.class,
      responseType = com.paysched.v1.DeleteRunResponse.class,
      methodType = io.grpc.MethodDescriptor.MethodType.UNARY)
  public static io.grpc.MethodDescriptor<com.paysched.v1.DeleteRunRequest,
      com.paysched.v1.DeleteRunResponse> getDeleteRunMethod() {
    io.grpc.MethodDescriptor<com.paysched.v1.DeleteRunRequest, com.paysched.v1.DeleteRunResponse> getDeleteRunMethod;
    if ((getDeleteRunMethod = SolverServiceGrpc.getDeleteRunMethod) == null) {
      synchronized (SolverServiceGrpc.class) {
        if ((getDeleteRunMethod = SolverServiceGrpc.getDeleteRunMethod) == null) {
          SolverServiceGrpc.getDeleteRunMethod = getDeleteRunMethod =
              io.grpc.MethodDescriptor.<com.paysched.v1.DeleteRunRequest, com.paysched.v1.DeleteRunResponse>newBuilder()
              .setType(io.grpc.MethodDescriptor.MethodType.UNARY)
              .setFullMethodName(generateFullMethodName(SERVICE_NAME, "DeleteRun"))
              .setSampledToLocalTracing(true)
              .setRequestMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.DeleteRunRequest.getDefaultInstance()))
              .setResponseMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.DeleteRunResponse.getDefaultInstance()))
              .setSchemaDescriptor(new SolverServiceMethodDescriptorSupplier("DeleteRun"))
              .build();
        }
      }
    }
    return getDeleteRunMethod;
  }

  private static volatile io.grpc.MethodDescriptor<com.paysched.v1.WatchRunRequest,
      com.paysched.v1.WatchRunResponse> getWatchRunMethod;

  @io.grpc.stub.annotations.RpcMethod(
      fullMethodName = SERVICE_NAME + '/' + "WatchRun",
      requestType = com.paysched.v1.WatchRunRequest.class,
      responseType = com.paysched.v1.WatchRunResponse.class,
      methodType = io.grpc.MethodDescriptor.MethodType.SERVER_STREAMING)
  public static io.grpc.MethodDescriptor<com.paysched.v1.WatchRunRequest,
      com.paysched.v1.WatchRunResponse> getWatchRunMethod() {
    io.grpc.MethodDescriptor<com.paysched.v1.WatchRunRequest, com.paysched.v1.WatchRunResponse> getWatchRunMethod;
    if ((getWatchRunMethod = SolverServiceGrpc.getWatchRunMethod) == null) {
      synchronized (SolverServiceGrpc.class) {
        if ((getWatchRunMethod = SolverServiceGrpc.getWatchRunMethod) == null) {
          SolverServiceGrpc.getWatchRunMethod = getWatchRunMethod =
              io.grpc.MethodDescriptor.<com.paysched.v1.WatchRunRequest, com.paysched.v1.WatchRunResponse>newBuilder()
              .setType(io.grpc.MethodDescriptor.MethodType.SERVER_STREAMING)
              .setFullMethodName(generateFullMethodName(SERVICE_NAME, "WatchRun"))
              .setSampledToLocalTracing(true)
              .setRequestMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.WatchRunRequest.getDefaultInstance()))
              .setResponseMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.WatchRunResponse.getDefaultInstance()))
              .setSchemaDescriptor(new SolverServiceMethodDescriptorSupplier("WatchRun"))
              .build();
        }
      }
    }
    return getWatchRunMethod;
  }

  private static volatile io.grpc.MethodDescriptor<com.paysched.v1.CancelRunRequest,
      com.paysched.v1.CancelRunResponse> getCancelRunMethod;

  @io.grpc.stub.annotations.RpcMethod(
      fullMethodName = SERVICE_NAME + '/' + "CancelRun",
      requestType = com.paysched.v1.CancelRunRequest.class,
      responseType = com.paysched.v1.CancelRunResponse.class,
      methodType = io.grpc.MethodDescriptor.MethodType.UNARY)
  public static io.grpc.MethodDescriptor<com.paysched.v1.CancelRunRequest,
      com.paysched.v1.CancelRunResponse> getCancelRunMethod() {
    io.grpc.MethodDescriptor<com.paysched.v1.CancelRunRequest, com.paysched.v1.CancelRunResponse> getCancelRunMethod;
    if ((getCancelRunMethod = SolverServiceGrpc.getCancelRunMethod) == null) {
      synchronized (SolverServiceGrpc.class) {
        if ((getCancelRunMethod = SolverServiceGrpc.getCancelRunMethod) == null) {
          SolverServiceGrpc.getCancelRunMethod = getCancelRunMethod =
              io.grpc.MethodDescriptor.<com.paysched.v1.CancelRunRequest, com.paysched.v1.CancelRunResponse>newBuilder()
              .setType(io.grpc.MethodDescriptor.MethodType.UNARY)
              .setFullMethodName(generateFullMethodName(SERVICE_NAME, "CancelRun"))
              .setSampledToLocalTracing(true)
              .setRequestMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.CancelRunRequest.getDefaultInstance()))
              .setResponseMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.CancelRunResponse.getDefaultInstance()))
              .setSchemaDescriptor(new SolverServiceMethodDescriptorSupplier("CancelRun"))
              .build();
        }
      }
    }
    return getCancelRunMethod;
  }

  private static volatile io.grpc.MethodDescriptor<com.paysched.v1.UpdateBudgetRequest,
      com.paysched.v1.UpdateBudgetResponse> getUpdateBudgetMethod;

  @io.grpc.stub.annotations.RpcMethod(
      fullMethodName = SERVICE_NAME + '/' + "UpdateBudget",
      requestType = com.paysched.v1.UpdateBudgetRequest.class,
      responseType = com.paysched.v1.UpdateBudgetResponse.class,
      methodType = io.grpc.MethodDescriptor.MethodType.UNARY)
  public static io.grpc.MethodDescriptor<com.paysched.v1.UpdateBudgetRequest,
      com.paysched.v1.UpdateBudgetResponse> getUpdateBudgetMethod() {
    io.grpc.MethodDescriptor<com.paysched.v1.UpdateBudgetRequest, com.paysched.v1.UpdateBudgetResponse> getUpdateBudgetMethod;
    if ((getUpdateBudgetMethod = SolverServiceGrpc.getUpdateBudgetMethod) == null) {
      synchronized (SolverServiceGrpc.class) {
        if ((getUpdateBudgetMethod = SolverServiceGrpc.getUpdateBudgetMethod) == null) {
          SolverServiceGrpc.getUpdateBudgetMethod = getUpdateBudgetMethod =
              io.grpc.MethodDescriptor.<com.paysched.v1.UpdateBudgetRequest, com.paysched.v1.UpdateBudgetResponse>newBuilder()
              .setType(io.grpc.MethodDescriptor.MethodType.UNARY)
              .setFullMethodName(generateFullMethodName(SERVICE_NAME, "UpdateBudget"))
              .setSampledToLocalTracing(true)
              .setRequestMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.UpdateBudgetRequest.getDefaultInstance()))
              .setResponseMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.UpdateBudgetResponse.getDefaultInstance()))
              .setSchemaDescriptor(new SolverServiceMethodDescriptorSupplier("UpdateBudget"))
              .build();
        }
      }
    }
    return getUpdateBudgetMethod;
  }

  private static volatile io.grpc.MethodDescriptor<com.paysched.v1.ResumeRunRequest,
      com.paysched.v1.ResumeRunResponse> getResumeRunMethod;

  @io.grpc.stub.annotations.RpcMethod(
      fullMethodName = SERVICE_NAME + '/' + "ResumeRun",
      requestType = com.paysched.v1.ResumeRunRequest.class,
      responseType = com.paysched.v1.ResumeRunResponse.class,
      methodType = io.grpc.MethodDescriptor.MethodType.UNARY)
  public static io.grpc.MethodDescriptor<com.paysched.v1.ResumeRunRequest,
      com.paysched.v1.ResumeRunResponse> getResumeRunMethod() {
    io.grpc.MethodDescriptor<com.paysched.v1.ResumeRunRequest, com.paysched.v1.ResumeRunResponse> getResumeRunMethod;
    if ((getResumeRunMethod = SolverServiceGrpc.getResumeRunMethod) == null) {
      synchronized (SolverServiceGrpc.class) {
        if ((getResumeRunMethod = SolverServiceGrpc.getResumeRunMethod) == null) {
          SolverServiceGrpc.getResumeRunMethod = getResumeRunMethod =
              io.grpc.MethodDescriptor.<com.paysched.v1.ResumeRunRequest, com.paysched.v1.ResumeRunResponse>newBuilder()
              .setType(io.grpc.MethodDescriptor.MethodType.UNARY)
              .setFullMethodName(generateFullMethodName(SERVICE_NAME, "ResumeRun"))
              .setSampledToLocalTracing(true)
              .setRequestMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.ResumeRunRequest.getDefaultInstance()))
              .setResponseMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.ResumeRunResponse.getDefaultInstance()))
              .setSchemaDescriptor(new SolverServiceMethodDescriptorSupplier("ResumeRun"))
              .build();
        }
      }
    }
    return getResumeRunMethod;
  }

  private static volatile io.grpc.MethodDescriptor<com.paysched.v1.RespondRequest,
      com.paysched.v1.RespondResponse> getRespondMethod;

  @io.grpc.stub.annotations.RpcMethod(
      fullMethodName = SERVICE_NAME + '/' + "Respond",
      requestType = com.paysched.v1.RespondRequest.class,
      responseType = com.paysched.v1.RespondResponse.class,
      methodType = io.grpc.MethodDescriptor.MethodType.UNARY)
  public static io.grpc.MethodDescriptor<com.paysched.v1.RespondRequest,
      com.paysched.v1.RespondResponse> getRespondMethod() {
    io.grpc.MethodDescriptor<com.paysched.v1.RespondRequest, com.paysched.v1.RespondResponse> getRespondMethod;
    if ((getRespondMethod = SolverServiceGrpc.getRespondMethod) == null) {
      synchronized (SolverServiceGrpc.class) {
        if ((getRespondMethod = SolverServiceGrpc.getRespondMethod) == null) {
          SolverServiceGrpc.getRespondMethod = getRespondMethod =
              io.grpc.MethodDescriptor.<com.paysched.v1.RespondRequest, com.paysched.v1.RespondResponse>newBuilder()
              .setType(io.grpc.MethodDescriptor.MethodType.UNARY)
              .setFullMethodName(generateFullMethodName(SERVICE_NAME, "Respond"))
              .setSampledToLocalTracing(true)
              .setRequestMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.RespondRequest.getDefaultInstance()))
              .setResponseMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.RespondResponse.getDefaultInstance()))
              .setSchemaDescriptor(new SolverServiceMethodDescriptorSupplier("Respond"))
              .build();
        }
      }
    }
    return getRespondMethod;
  }

  private static volatile io.grpc.MethodDescriptor<com.paysched.v1.EvaluateRequest,
      com.paysched.v1.EvaluateResponse> getEvaluateMethod;

  @io.grpc.stub.annotations.RpcMethod(
      fullMethodName = SERVICE_NAME + '/' + "Evaluate",
      requestType = com.paysched.v1.EvaluateRequest.class,
      responseType = com.paysched.v1.EvaluateResponse.class,
      methodType = io.grpc.MethodDescriptor.MethodType.UNARY)
  public static io.grpc.MethodDescriptor<com.paysched.v1.EvaluateRequest,
      com.paysched.v1.EvaluateResponse> getEvaluateMethod() {
    io.grpc.MethodDescriptor<com.paysched.v1.EvaluateRequest, com.paysched.v1.EvaluateResponse> getEvaluateMethod;
    if ((getEvaluateMethod = SolverServiceGrpc.getEvaluateMethod) == null) {
      synchronized (SolverServiceGrpc.class) {
        if ((getEvaluateMethod = SolverServiceGrpc.getEvaluateMethod) == null) {
          SolverServiceGrpc.getEvaluateMethod = getEvaluateMethod =
              io.grpc.MethodDescriptor.<com.paysched.v1.EvaluateRequest, com.paysched.v1.EvaluateResponse>newBuilder()
              .setType(io.grpc.MethodDescriptor.MethodType.UNARY)
              .setFullMethodName(generateFullMethodName(SERVICE_NAME, "Evaluate"))
              .setSampledToLocalTracing(true)
              .setRequestMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.EvaluateRequest.getDefaultInstance()))
              .setResponseMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.EvaluateResponse.getDefaultInstance()))
              .setSchemaDescriptor(new SolverServiceMethodDescriptorSupplier("Evaluate"))
              .build();
        }
      }
    }
    return getEvaluateMethod;
  }

  private static volatile io.grpc.MethodDescriptor<com.paysched.v1.SimulateRequest,
      com.paysched.v1.SimulateResponse> getSimulateMethod;

  @io.grpc.stub.annotations.RpcMethod(
      fullMethodName = SERVICE_NAME + '/' + "Simulate",
      requestType = com.paysched.v1.SimulateRequest.class,
      responseType = com.paysched.v1.SimulateResponse.class,
      methodType = io.grpc.MethodDescriptor.MethodType.SERVER_STREAMING)
  public static io.grpc.MethodDescriptor<com.paysched.v1.SimulateRequest,
      com.paysched.v1.SimulateResponse> getSimulateMethod() {
    io.grpc.MethodDescriptor<com.paysched.v1.SimulateRequest, com.paysched.v1.SimulateResponse> getSimulateMethod;
    if ((getSimulateMethod = SolverServiceGrpc.getSimulateMethod) == null) {
      synchronized (SolverServiceGrpc.class) {
        if ((getSimulateMethod = SolverServiceGrpc.getSimulateMethod) == null) {
          SolverServiceGrpc.getSimulateMethod = getSimulateMethod =
              io.grpc.MethodDescriptor.<com.paysched.v1.SimulateRequest, com.paysched.v1.SimulateResponse>newBuilder()
              .setType(io.grpc.MethodDescriptor.MethodType.SERVER_STREAMING)
              .setFullMethodName(generateFullMethodName(SERVICE_NAME, "Simulate"))
              .setSampledToLocalTracing(true)
              .setRequestMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.SimulateRequest.getDefaultInstance()))
              .setResponseMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.SimulateResponse.getDefaultInstance()))
              .setSchemaDescriptor(new SolverServiceMethodDescriptorSupplier("Simulate"))
              .build();
        }
      }
    }
    return getSimulateMethod;
  }

  private static volatile io.grpc.MethodDescriptor<com.paysched.v1.SweepRequest,
      com.paysched.v1.SweepResponse> getSweepMethod;

  @io.grpc.stub.annotations.RpcMethod(
      fullMethodName = SERVICE_NAME + '/' + "Sweep",
      requestType = com.paysched.v1.SweepRequest.class,
      responseType = com.paysched.v1.SweepResponse.class,
      methodType = io.grpc.MethodDescriptor.MethodType.SERVER_STREAMING)
  public static io.grpc.MethodDescriptor<com.paysched.v1.SweepRequest,
      com.paysched.v1.SweepResponse> getSweepMethod() {
    io.grpc.MethodDescriptor<com.paysched.v1.SweepRequest, com.paysched.v1.SweepResponse> getSweepMethod;
    if ((getSweepMethod = SolverServiceGrpc.getSweepMethod) == null) {
      synchronized (SolverServiceGrpc.class) {
        if ((getSweepMethod = SolverServiceGrpc.getSweepMethod) == null) {
          SolverServiceGrpc.getSweepMethod = getSweepMethod =
              io.grpc.MethodDescriptor.<com.paysched.v1.SweepRequest, com.paysched.v1.SweepResponse>newBuilder()
              .setType(io.grpc.MethodDescriptor.MethodType.SERVER_STREAMING)
              .setFullMethodName(generateFullMethodName(SERVICE_NAME, "Sweep"))
              .setSampledToLocalTracing(true)
              .setRequestMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.SweepRequest.getDefaultInstance()))
              .setResponseMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.SweepResponse.getDefaultInstance()))
              .setSchemaDescriptor(new SolverServiceMethodDescriptorSupplier("Sweep"))
              .build();
        }
      }
    }
    return getSweepMethod;
  }

  private static volatile io.grpc.MethodDescriptor<com.paysched.v1.FrontierRequest,
      com.paysched.v1.FrontierResponse> getFrontierMethod;

  @io.grpc.stub.annotations.RpcMethod(
      fullMethodName = SERVICE_NAME + '/' + "Frontier",
      requestType = com.paysched.v1.FrontierRequest.class,
      responseType = com.paysched.v1.FrontierResponse.class,
      methodType = io.grpc.MethodDescriptor.MethodType.UNARY)
  public static io.grpc.MethodDescriptor<com.paysched.v1.FrontierRequest,
      com.paysched.v1.FrontierResponse> getFrontierMethod() {
    io.grpc.MethodDescriptor<com.paysched.v1.FrontierRequest, com.paysched.v1.FrontierResponse> getFrontierMethod;
    if ((getFrontierMethod = SolverServiceGrpc.getFrontierMethod) == null) {
      synchronized (SolverServiceGrpc.class) {
        if ((getFrontierMethod = SolverServiceGrpc.getFrontierMethod) == null) {
          SolverServiceGrpc.getFrontierMethod = getFrontierMethod =
              io.grpc.MethodDescriptor.<com.paysched.v1.FrontierRequest, com.paysched.v1.FrontierResponse>newBuilder()
              .setType(io.grpc.MethodDescriptor.MethodType.UNARY)
              .setFullMethodName(generateFullMethodName(SERVICE_NAME, "Frontier"))
              .setSampledToLocalTracing(true)
              .setRequestMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.FrontierRequest.getDefaultInstance()))
              .setResponseMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.FrontierResponse.getDefaultInstance()))
              .setSchemaDescriptor(new SolverServiceMethodDescriptorSupplier("Frontier"))
              .build();
        }
      }
    }
    return getFrontierMethod;
  }

  private static volatile io.grpc.MethodDescriptor<com.paysched.v1.CompareRequest,
      com.paysched.v1.CompareResponse> getCompareMethod;

  @io.grpc.stub.annotations.RpcMethod(
      fullMethodName = SERVICE_NAME + '/' + "Compare",
      requestType = com.paysched.v1.CompareRequest.class,
      responseType = com.paysched.v1.CompareResponse.class,
      methodType = io.grpc.MethodDescriptor.MethodType.UNARY)
  public static io.grpc.MethodDescriptor<com.paysched.v1.CompareRequest,
      com.paysched.v1.CompareResponse> getCompareMethod() {
    io.grpc.MethodDescriptor<com.paysched.v1.CompareRequest, com.paysched.v1.CompareResponse> getCompareMethod;
    if ((getCompareMethod = SolverServiceGrpc.getCompareMethod) == null) {
      synchronized (SolverServiceGrpc.class) {
        if ((getCompareMethod = SolverServiceGrpc.getCompareMethod) == null) {
          SolverServiceGrpc.getCompareMethod = getCompareMethod =
              io.grpc.MethodDescriptor.<com.paysched.v1.CompareRequest, com.paysched.v1.CompareResponse>newBuilder()
              .setType(io.grpc.MethodDescriptor.MethodType.UNARY)
              .setFullMethodName(generateFullMethodName(SERVICE_NAME, "Compare"))
              .setSampledToLocalTracing(true)
              .setRequestMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.CompareRequest.getDefaultInstance()))
              .setResponseMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.CompareResponse.getDefaultInstance()))
              .setSchemaDescriptor(new SolverServiceMethodDescriptorSupplier("Compare"))
              .build();
        }
      }
    }
    return getCompareMethod;
  }

  private static volatile io.grpc.MethodDescriptor<com.paysched.v1.ImportProjectRequest,
      com.paysched.v1.ImportProjectResponse> getImportProjectMethod;

  @io.grpc.stub.annotations.RpcMethod(
      fullMethodName = SERVICE_NAME + '/' + "ImportProject",
      requestType = com.paysched.v1.ImportProjectRequest.class,
      responseType = com.paysched.v1.ImportProjectResponse.class,
      methodType = io.grpc.MethodDescriptor.MethodType.UNARY)
  public static io.grpc.MethodDescriptor<com.paysched.v1.ImportProjectRequest,
      com.paysched.v1.ImportProjectResponse> getImportProjectMethod() {
    io.grpc.MethodDescriptor<com.paysched.v1.ImportProjectRequest, com.paysched.v1.ImportProjectResponse> getImportProjectMethod;
    if ((getImportProjectMethod = SolverServiceGrpc.getImportProjectMethod) == null) {
      synchronized (SolverServiceGrpc.class) {
        if ((getImportProjectMethod = SolverServiceGrpc.getImportProjectMethod) == null) {
          SolverServiceGrpc.getImportProjectMethod = getImportProjectMethod =
              io.grpc.MethodDescriptor.<com.paysched.v1.ImportProjectRequest, com.paysched.v1.ImportProjectResponse>newBuilder()
              .setType(io.grpc.MethodDescriptor.MethodType.UNARY)
              .setFullMethodName(generateFullMethodName(SERVICE_NAME, "ImportProject"))
              .setSampledToLocalTracing(true)
              .setRequestMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.ImportProjectRequest.getDefaultInstance()))
              .setResponseMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.ImportProjectResponse.getDefaultInstance()))
              .setSchemaDescriptor(new SolverServiceMethodDescriptorSupplier("ImportProject"))
              .build();
        }
      }
    }
    return getImportProjectMethod;
  }

  private static volatile io.grpc.MethodDescriptor<com.paysched.v1.ExportPlanRequest,
      com.paysched.v1.ExportPlanResponse> getExportPlanMethod;

  @io.grpc.stub.annotations.RpcMethod(
      fullMethodName = SERVICE_NAME + '/' + "ExportPlan",
      requestType = com.paysched.v1.ExportPlanRequest.class,
      responseType = com.paysched.v1.ExportPlanResponse.class,
      methodType = io.grpc.MethodDescriptor.MethodType.UNARY)
  public static io.grpc.MethodDescriptor<com.paysched.v1.ExportPlanRequest,
      com.paysched.v1.ExportPlanResponse> getExportPlanMethod() {
    io.grpc.MethodDescriptor<com.paysched.v1.ExportPlanRequest, com.paysched.v1.ExportPlanResponse> getExportPlanMethod;
    if ((getExportPlanMethod = SolverServiceGrpc.getExportPlanMethod) == null) {
      synchronized (SolverServiceGrpc.class) {
        if ((getExportPlanMethod = SolverServiceGrpc.getExportPlanMethod) == null) {
          SolverServiceGrpc.getExportPlanMethod = getExportPlanMethod =
              io.grpc.MethodDescriptor.<com.paysched.v1.ExportPlanRequest, com.paysched.v1.ExportPlanResponse>newBuilder()
              .setType(io.grpc.MethodDescriptor.MethodType.UNARY)
              .setFullMethodName(generateFullMethodName(SERVICE_NAME, "ExportPlan"))
              .setSampledToLocalTracing(true)
              .setRequestMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.ExportPlanRequest.getDefaultInstance()))
              .setResponseMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.ExportPlanResponse.getDefaultInstance()))
              .setSchemaDescriptor(new SolverServiceMethodDescriptorSupplier("ExportPlan"))
              .build();
        }
      }
    }
    return getExportPlanMethod;
  }

  private static volatile io.grpc.MethodDescriptor<com.paysched.v1.GetServerInfoRequest,
      com.paysched.v1.GetServerInfoResponse> getGetServerInfoMethod;

  @io.grpc.stub.annotations.RpcMethod(
      fullMethodName = SERVICE_NAME + '/' + "GetServerInfo",
      requestType = com.paysched.v1.GetServerInfoRequest.class,
      responseType = com.paysched.v1.GetServerInfoResponse.class,
      methodType = io.grpc.MethodDescriptor.MethodType.UNARY)
  public static io.grpc.MethodDescriptor<com.paysched.v1.GetServerInfoRequest,
      com.paysched.v1.GetServerInfoResponse> getGetServerInfoMethod() {
    io.grpc.MethodDescriptor<com.paysched.v1.GetServerInfoRequest, com.paysched.v1.GetServerInfoResponse> getGetServerInfoMethod;
    if ((getGetServerInfoMethod = SolverServiceGrpc.getGetServerInfoMethod) == null) {
      synchronized (SolverServiceGrpc.class) {
        if ((getGetServerInfoMethod = SolverServiceGrpc.getGetServerInfoMethod) == null) {
          SolverServiceGrpc.getGetServerInfoMethod = getGetServerInfoMethod =
              io.grpc.MethodDescriptor.<com.paysched.v1.GetServerInfoRequest, com.paysched.v1.GetServerInfoResponse>newBuilder()
              .setType(io.grpc.MethodDescriptor.MethodType.UNARY)
              .setFullMethodName(generateFullMethodName(SERVICE_NAME, "GetServerInfo"))
              .setSampledToLocalTracing(true)
              .setRequestMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.GetServerInfoRequest.getDefaultInstance()))
              .setResponseMarshaller(io.grpc.protobuf.ProtoUtils.marshaller(
                  com.paysched.v1.GetServerInfoResponse.getDefaultInstance()))
              .setSchemaDescriptor(new SolverServiceMethodDescriptorSupplier("GetServerInfo"))
              .build();
        }
      }
    }
    return getGetServerInfoMethod;
  }

  /**
   * Creates a new async stub that supports all call types for the service
   */
  public static SolverServiceStub newStub(io.grpc.Channel channel) {
    io.grpc.stub.AbstractStub.StubFactory<SolverServiceStub> factory =
      new io.grpc.stub.AbstractStub.StubFactory<SolverServiceStub>() {
        @java.lang.Override
        public SolverServiceStub newStub(io.grpc.Channel channel, io.grpc.CallOptions callOptions) {
          return new SolverServiceStub(channel, callOptions);
        }
      };
    return SolverServiceStub.newStub(factory, channel);
  }

  /**
   * Creates a new blocking-style stub that supports unary and streaming output calls on the service
   */
  public static SolverServiceBlockingStub newBlockingStub(
      io.grpc.Channel channel) {
    io.grpc.stub.AbstractStub.StubFactory<SolverServiceBlockingStub> factory =
      new io.grpc.stub.AbstractStub.StubFactory<SolverServiceBlockingStub>() {
        @java.lang.Override
        public SolverServiceBlockingStub newStub(io.grpc.Channel channel, io.grpc.CallOptions callOptions) {
          return new SolverServiceBlockingStub(channel, callOptions);
        }
      };
    return SolverServiceBlockingStub.newStub(factory, channel);
  }

  /**
   * Creates a new ListenableFuture-style stub that supports unary calls on the service
   */
  public static SolverServiceFutureStub newFutureStub(
      io.grpc.Channel channel) {
    io.grpc.stub.AbstractStub.StubFactory<SolverServiceFutureStub> factory =
      new io.grpc.stub.AbstractStub.StubFactory<SolverServiceFutureStub>() {
        @java.lang.Override
        public SolverServiceFutureStub newStub(io.grpc.Channel channel, io.grpc.CallOptions callOptions) {
          return new SolverServiceFutureStub(channel, callOptions);
        }
      };
    return SolverServiceFutureStub.newStub(factory, channel);
  }

  /**
   * <pre>
   * Finds the payment plan that is best for a project's client, given that the
   * contractor responds with its own best schedule.
   * Bad input gives INVALID_ARGUMENT with a google.rpc.BadRequest that lists the
   * fields at fault. A request is at most 32 MiB, or 128 MiB for Evaluate and
   * ExportPlan, and an answer at most 512 MiB.
   * </pre>
   */
  public interface AsyncService {

    /**
     * <pre>
     * Searches for as long as the call lasts; hanging up stops the search. The
     * first message carries the run's id, and the last one holds the result.
     * </pre>
     */
    default void solve(com.paysched.v1.SolveRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.SolveResponse> responseObserver) {
      io.grpc.stub.ServerCalls.asyncUnimplementedUnaryCall(getSolveMethod(), responseObserver);
    }

    /**
     * <pre>
     * Seeks the contract that gains the client most under uncertain durations. It is
     * a run, as Solve is, whose last message holds the proposal.
     * </pre>
     */
    default void propose(com.paysched.v1.ProposeRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.ProposeResponse> responseObserver) {
      io.grpc.stub.ServerCalls.asyncUnimplementedUnaryCall(getProposeMethod(), responseObserver);
    }

    /**
     * <pre>
     * Queues a run that outlives the call, and a restart of the server.
     * </pre>
     */
    default void createRun(com.paysched.v1.CreateRunRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.CreateRunResponse> responseObserver) {
      io.grpc.stub.ServerCalls.asyncUnimplementedUnaryCall(getCreateRunMethod(), responseObserver);
    }

    /**
     * <pre>
     * Returns a run as it is now.
     * </pre>
     */
    default void getRun(com.paysched.v1.GetRunRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.GetRunResponse> responseObserver) {
      io.grpc.stub.ServerCalls.asyncUnimplementedUnaryCall(getGetRunMethod(), responseObserver);
    }

    /**
     * <pre>
     * Lists the caller's runs, newest first.
     * </pre>
     */
    default void listRuns(com.paysched.v1.ListRunsRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.ListRunsResponse> responseObserver) {
      io.grpc.stub.ServerCalls.asyncUnimplementedUnaryCall(getListRunsMethod(), responseObserver);
    }

    /**
     * <pre>
     * Removes a run and its history, stopping it first if it is live.
     * </pre>
     */
    default void deleteRun(com.paysched.v1.DeleteRunRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.DeleteRunResponse> responseObserver) {
      io.grpc.stub.ServerCalls.asyncUnimplementedUnaryCall(getDeleteRunMethod(), responseObserver);
    }

    /**
     * <pre>
     * Streams a live or ended run's progress. The last message holds the result.
     * </pre>
     */
    default void watchRun(com.paysched.v1.WatchRunRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.WatchRunResponse> responseObserver) {
      io.grpc.stub.ServerCalls.asyncUnimplementedUnaryCall(getWatchRunMethod(), responseObserver);
    }

    /**
     * <pre>
     * Stops a run, and returns once it has stopped. An ended run is left as it is.
     * </pre>
     */
    default void cancelRun(com.paysched.v1.CancelRunRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.CancelRunResponse> responseObserver) {
      io.grpc.stub.ServerCalls.asyncUnimplementedUnaryCall(getCancelRunMethod(), responseObserver);
    }

    /**
     * <pre>
     * Changes a live run's budget. A limit below what is spent ends the run.
     * </pre>
     */
    default void updateBudget(com.paysched.v1.UpdateBudgetRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.UpdateBudgetResponse> responseObserver) {
      io.grpc.stub.ServerCalls.asyncUnimplementedUnaryCall(getUpdateBudgetMethod(), responseObserver);
    }

    /**
     * <pre>
     * Continues a stopped run from its checkpoint, with more budget.
     * </pre>
     */
    default void resumeRun(com.paysched.v1.ResumeRunRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.ResumeRunResponse> responseObserver) {
      io.grpc.stub.ServerCalls.asyncUnimplementedUnaryCall(getResumeRunMethod(), responseObserver);
    }

    /**
     * <pre>
     * Finds the contractor's best response to given payment events.
     * </pre>
     */
    default void respond(com.paysched.v1.RespondRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.RespondResponse> responseObserver) {
      io.grpc.stub.ServerCalls.asyncUnimplementedUnaryCall(getRespondMethod(), responseObserver);
    }

    /**
     * <pre>
     * Computes a given plan's NPVs, payments and cash flow, and checks it.
     * </pre>
     */
    default void evaluate(com.paysched.v1.EvaluateRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.EvaluateResponse> responseObserver) {
      io.grpc.stub.ServerCalls.asyncUnimplementedUnaryCall(getEvaluateMethod(), responseObserver);
    }

    /**
     * <pre>
     * Values a plan under uncertain durations, or replays it on given ones. The last
     * message holds the simulation.
     * </pre>
     */
    default void simulate(com.paysched.v1.SimulateRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.SimulateResponse> responseObserver) {
      io.grpc.stub.ServerCalls.asyncUnimplementedUnaryCall(getSimulateMethod(), responseObserver);
    }

    /**
     * <pre>
     * Solves an instance at each of several values of one term.
     * </pre>
     */
    default void sweep(com.paysched.v1.SweepRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.SweepResponse> responseObserver) {
      io.grpc.stub.ServerCalls.asyncUnimplementedUnaryCall(getSweepMethod(), responseObserver);
    }

    /**
     * <pre>
     * Finds the plans that no other plan beats for both parties.
     * </pre>
     */
    default void frontier(com.paysched.v1.FrontierRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.FrontierResponse> responseObserver) {
      io.grpc.stub.ServerCalls.asyncUnimplementedUnaryCall(getFrontierMethod(), responseObserver);
    }

    /**
     * <pre>
     * Sets the usual ways to pay, the caller's draft and the best plans side by
     * side.
     * </pre>
     */
    default void compare(com.paysched.v1.CompareRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.CompareResponse> responseObserver) {
      io.grpc.stub.ServerCalls.asyncUnimplementedUnaryCall(getCompareMethod(), responseObserver);
    }

    /**
     * <pre>
     * Reads a planner's file, recognised by its content, into an instance.
     * </pre>
     */
    default void importProject(com.paysched.v1.ImportProjectRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.ImportProjectResponse> responseObserver) {
      io.grpc.stub.ServerCalls.asyncUnimplementedUnaryCall(getImportProjectMethod(), responseObserver);
    }

    /**
     * <pre>
     * Writes a plan as a workbook, a schedule file or a report.
     * </pre>
     */
    default void exportPlan(com.paysched.v1.ExportPlanRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.ExportPlanResponse> responseObserver) {
      io.grpc.stub.ServerCalls.asyncUnimplementedUnaryCall(getExportPlanMethod(), responseObserver);
    }

    /**
     * <pre>
     * Says which revision of this API the server knows. A server of revision 1
     * answers UNIMPLEMENTED, and would ignore the fields that came after it.
     * </pre>
     */
    default void getServerInfo(com.paysched.v1.GetServerInfoRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.GetServerInfoResponse> responseObserver) {
      io.grpc.stub.ServerCalls.asyncUnimplementedUnaryCall(getGetServerInfoMethod(), responseObserver);
    }
  }

  /**
   * Base class for the server implementation of the service SolverService.
   * <pre>
   * Finds the payment plan that is best for a project's client, given that the
   * contractor responds with its own best schedule.
   * Bad input gives INVALID_ARGUMENT with a google.rpc.BadRequest that lists the
   * fields at fault. A request is at most 32 MiB, or 128 MiB for Evaluate and
   * ExportPlan, and an answer at most 512 MiB.
   * </pre>
   */
  public static abstract class SolverServiceImplBase
      implements io.grpc.BindableService, AsyncService {

    @java.lang.Override public final io.grpc.ServerServiceDefinition bindService() {
      return SolverServiceGrpc.bindService(this);
    }
  }

  /**
   * A stub to allow clients to do asynchronous rpc calls to service SolverService.
   * <pre>
   * Finds the payment plan that is best for a project's client, given that the
   * contractor responds with its own best schedule.
   * Bad input gives INVALID_ARGUMENT with a google.rpc.BadRequest that lists the
   * fields at fault. A request is at most 32 MiB, or 128 MiB for Evaluate and
   * ExportPlan, and an answer at most 512 MiB.
   * </pre>
   */
  public static final class SolverServiceStub
      extends io.grpc.stub.AbstractAsyncStub<SolverServiceStub> {
    private SolverServiceStub(
        io.grpc.Channel channel, io.grpc.CallOptions callOptions) {
      super(channel, callOptions);
    }

    @java.lang.Override
    protected SolverServiceStub build(
        io.grpc.Channel channel, io.grpc.CallOptions callOptions) {
      return new SolverServiceStub(channel, callOptions);
    }

    /**
     * <pre>
     * Searches for as long as the call lasts; hanging up stops the search. The
     * first message carries the run's id, and the last one holds the result.
     * </pre>
     */
    public void solve(com.paysched.v1.SolveRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.SolveResponse> responseObserver) {
      io.grpc.stub.ClientCalls.asyncServerStreamingCall(
          getChannel().newCall(getSolveMethod(), getCallOptions()), request, responseObserver);
    }

    /**
     * <pre>
     * Seeks the contract that gains the client most under uncertain durations. It is
     * a run, as Solve is, whose last message holds the proposal.
     * </pre>
     */
    public void propose(com.paysched.v1.ProposeRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.ProposeResponse> responseObserver) {
      io.grpc.stub.ClientCalls.asyncServerStreamingCall(
          getChannel().newCall(getProposeMethod(), getCallOptions()), request, responseObserver);
    }

    /**
     * <pre>
     * Queues a run that outlives the call, and a restart of the server.
     * </pre>
     */
    public void createRun(com.paysched.v1.CreateRunRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.CreateRunResponse> responseObserver) {
      io.grpc.stub.ClientCalls.asyncUnaryCall(
          getChannel().newCall(getCreateRunMethod(), getCallOptions()), request, responseObserver);
    }

    /**
     * <pre>
     * Returns a run as it is now.
     * </pre>
     */
    public void getRun(com.paysched.v1.GetRunRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.GetRunResponse> responseObserver) {
      io.grpc.stub.ClientCalls.asyncUnaryCall(
          getChannel().newCall(getGetRunMethod(), getCallOptions()), request, responseObserver);
    }

    /**
     * <pre>
     * Lists the caller's runs, newest first.
     * </pre>
     */
    public void listRuns(com.paysched.v1.ListRunsRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.ListRunsResponse> responseObserver) {
      io.grpc.stub.ClientCalls.asyncUnaryCall(
          getChannel().newCall(getListRunsMethod(), getCallOptions()), request, responseObserver);
    }

    /**
     * <pre>
     * Removes a run and its history, stopping it first if it is live.
     * </pre>
     */
    public void deleteRun(com.paysched.v1.DeleteRunRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.DeleteRunResponse> responseObserver) {
      io.grpc.stub.ClientCalls.asyncUnaryCall(
          getChannel().newCall(getDeleteRunMethod(), getCallOptions()), request, responseObserver);
    }

    /**
     * <pre>
     * Streams a live or ended run's progress. The last message holds the result.
     * </pre>
     */
    public void watchRun(com.paysched.v1.WatchRunRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.WatchRunResponse> responseObserver) {
      io.grpc.stub.ClientCalls.asyncServerStreamingCall(
          getChannel().newCall(getWatchRunMethod(), getCallOptions()), request, responseObserver);
    }

    /**
     * <pre>
     * Stops a run, and returns once it has stopped. An ended run is left as it is.
     * </pre>
     */
    public void cancelRun(com.paysched.v1.CancelRunRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.CancelRunResponse> responseObserver) {
      io.grpc.stub.ClientCalls.asyncUnaryCall(
          getChannel().newCall(getCancelRunMethod(), getCallOptions()), request, responseObserver);
    }

    /**
     * <pre>
     * Changes a live run's budget. A limit below what is spent ends the run.
     * </pre>
     */
    public void updateBudget(com.paysched.v1.UpdateBudgetRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.UpdateBudgetResponse> responseObserver) {
      io.grpc.stub.ClientCalls.asyncUnaryCall(
          getChannel().newCall(getUpdateBudgetMethod(), getCallOptions()), request, responseObserver);
    }

    /**
     * <pre>
     * Continues a stopped run from its checkpoint, with more budget.
     * </pre>
     */
    public void resumeRun(com.paysched.v1.ResumeRunRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.ResumeRunResponse> responseObserver) {
      io.grpc.stub.ClientCalls.asyncUnaryCall(
          getChannel().newCall(getResumeRunMethod(), getCallOptions()), request, responseObserver);
    }

    /**
     * <pre>
     * Finds the contractor's best response to given payment events.
     * </pre>
     */
    public void respond(com.paysched.v1.RespondRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.RespondResponse> responseObserver) {
      io.grpc.stub.ClientCalls.asyncUnaryCall(
          getChannel().newCall(getRespondMethod(), getCallOptions()), request, responseObserver);
    }

    /**
     * <pre>
     * Computes a given plan's NPVs, payments and cash flow, and checks it.
     * </pre>
     */
    public void evaluate(com.paysched.v1.EvaluateRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.EvaluateResponse> responseObserver) {
      io.grpc.stub.ClientCalls.asyncUnaryCall(
          getChannel().newCall(getEvaluateMethod(), getCallOptions()), request, responseObserver);
    }

    /**
     * <pre>
     * Values a plan under uncertain durations, or replays it on given ones. The last
     * message holds the simulation.
     * </pre>
     */
    public void simulate(com.paysched.v1.SimulateRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.SimulateResponse> responseObserver) {
      io.grpc.stub.ClientCalls.asyncServerStreamingCall(
          getChannel().newCall(getSimulateMethod(), getCallOptions()), request, responseObserver);
    }

    /**
     * <pre>
     * Solves an instance at each of several values of one term.
     * </pre>
     */
    public void sweep(com.paysched.v1.SweepRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.SweepResponse> responseObserver) {
      io.grpc.stub.ClientCalls.asyncServerStreamingCall(
          getChannel().newCall(getSweepMethod(), getCallOptions()), request, responseObserver);
    }

    /**
     * <pre>
     * Finds the plans that no other plan beats for both parties.
     * </pre>
     */
    public void frontier(com.paysched.v1.FrontierRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.FrontierResponse> responseObserver) {
      io.grpc.stub.ClientCalls.asyncUnaryCall(
          getChannel().newCall(getFrontierMethod(), getCallOptions()), request, responseObserver);
    }

    /**
     * <pre>
     * Sets the usual ways to pay, the caller's draft and the best plans side by
     * side.
     * </pre>
     */
    public void compare(com.paysched.v1.CompareRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.CompareResponse> responseObserver) {
      io.grpc.stub.ClientCalls.asyncUnaryCall(
          getChannel().newCall(getCompareMethod(), getCallOptions()), request, responseObserver);
    }

    /**
     * <pre>
     * Reads a planner's file, recognised by its content, into an instance.
     * </pre>
     */
    public void importProject(com.paysched.v1.ImportProjectRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.ImportProjectResponse> responseObserver) {
      io.grpc.stub.ClientCalls.asyncUnaryCall(
          getChannel().newCall(getImportProjectMethod(), getCallOptions()), request, responseObserver);
    }

    /**
     * <pre>
     * Writes a plan as a workbook, a schedule file or a report.
     * </pre>
     */
    public void exportPlan(com.paysched.v1.ExportPlanRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.ExportPlanResponse> responseObserver) {
      io.grpc.stub.ClientCalls.asyncUnaryCall(
          getChannel().newCall(getExportPlanMethod(), getCallOptions()), request, responseObserver);
    }

    /**
     * <pre>
     * Says which revision of this API the server knows. A server of revision 1
     * answers UNIMPLEMENTED, and would ignore the fields that came after it.
     * </pre>
     */
    public void getServerInfo(com.paysched.v1.GetServerInfoRequest request,
        io.grpc.stub.StreamObserver<com.paysched.v1.GetServerInfoResponse> responseObserver) {
      io.grpc.stub.ClientCalls.asyncUnaryCall(
          getChannel().newCall(getGetServerInfoMethod(), getCallOptions()), request, responseObserver);
    }
  }

  /**
   * A stub to allow clients to do synchronous rpc calls to service SolverService.
   * <pre>
   * Finds the payment plan that is best for a project's client, given that the
   * contractor responds with its own best schedule.
   * Bad input gives INVALID_ARGUMENT with a google.rpc.BadRequest that lists the
   * fields at fault. A request is at most 32 MiB, or 128 MiB for Evaluate and
   * ExportPlan, and an answer at most 512 MiB.
   * </pre>
   */
  public static final class SolverServiceBlockingStub
      extends io.grpc.stub.AbstractBlockingStub<SolverServiceBlockingStub> {
    private SolverServiceBlockingStub(
        io.grpc.Channel channel, io.grpc.CallOptions callOptions) {
      super(channel, callOptions);
    }

    @java.lang.Override
    protected SolverServiceBlockingStub build(
        io.grpc.Channel channel, io.grpc.CallOptions callOptions) {
      return new SolverServiceBlockingStub(channel, callOptions);
    }

    /**
     * <pre>
     * Searches for as long as the call lasts; hanging up stops the search. The
     * first message carries the run's id, and the last one holds the result.
     * </pre>
     */
    public java.util.Iterator<com.paysched.v1.SolveResponse> solve(
        com.paysched.v1.SolveRequest request) {
      return io.grpc.stub.ClientCalls.blockingServerStreamingCall(
          getChannel(), getSolveMethod(), getCallOptions(), request);
    }

    /**
     * <pre>
     * Seeks the contract that gains the client most under uncertain durations. It is
     * a run, as Solve is, whose last message holds the proposal.
     * </pre>
     */
    public java.util.Iterator<com.paysched.v1.ProposeResponse> propose(
        com.paysched.v1.ProposeRequest request) {
      return io.grpc.stub.ClientCalls.blockingServerStreamingCall(
          getChannel(), getProposeMethod(), getCallOptions(), request);
    }

    /**
     * <pre>
     * Queues a run that outlives the call, and a restart of the server.
     * </pre>
     */
    public com.paysched.v1.CreateRunResponse createRun(com.paysched.v1.CreateRunRequest request) {
      return io.grpc.stub.ClientCalls.blockingUnaryCall(
          getChannel(), getCreateRunMethod(), getCallOptions(), request);
    }

    /**
     * <pre>
     * Returns a run as it is now.
     * </pre>
     */
    public com.paysched.v1.GetRunResponse getRun(com.paysched.v1.GetRunRequest request) {
      return io.grpc.stub.ClientCalls.blockingUnaryCall(
          getChannel(), getGetRunMethod(), getCallOptions(), request);
    }

    /**
     * <pre>
     * Lists the caller's runs, newest first.
     * </pre>
     */
    public com.paysched.v1.ListRunsResponse listRuns(com.paysched.v1.ListRunsRequest request) {
      return io.grpc.stub.ClientCalls.blockingUnaryCall(
          getChannel(), getListRunsMethod(), getCallOptions(), request);
    }

    /**
     * <pre>
     * Removes a run and its history, stopping it first if it is live.
     * </pre>
     */
    public com.paysched.v1.DeleteRunResponse deleteRun(com.paysched.v1.DeleteRunRequest request) {
      return io.grpc.stub.ClientCalls.blockingUnaryCall(
          getChannel(), getDeleteRunMethod(), getCallOptions(), request);
    }

    /**
     * <pre>
     * Streams a live or ended run's progress. The last message holds the result.
     * </pre>
     */
    public java.util.Iterator<com.paysched.v1.WatchRunResponse> watchRun(
        com.paysched.v1.WatchRunRequest request) {
      return io.grpc.stub.ClientCalls.blockingServerStreamingCall(
          getChannel(), getWatchRunMethod(), getCallOptions(), request);
    }

    /**
     * <pre>
     * Stops a run, and returns once it has stopped. An ended run is left as it is.
     * </pre>
     */
    public com.paysched.v1.CancelRunResponse cancelRun(com.paysched.v1.CancelRunRequest request) {
      return io.grpc.stub.ClientCalls.blockingUnaryCall(
          getChannel(), getCancelRunMethod(), getCallOptions(), request);
    }

    /**
     * <pre>
     * Changes a live run's budget. A limit below what is spent ends the run.
     * </pre>
     */
    public com.paysched.v1.UpdateBudgetResponse updateBudget(com.paysched.v1.UpdateBudgetRequest request) {
      return io.grpc.stub.ClientCalls.blockingUnaryCall(
          getChannel(), getUpdateBudgetMethod(), getCallOptions(), request);
    }

    /**
     * <pre>
     * Continues a stopped run from its checkpoint, with more budget.
     * </pre>
     */
    public com.paysched.v1.ResumeRunResponse resumeRun(com.paysched.v1.ResumeRunRequest request) {
      return io.grpc.stub.ClientCalls.blockingUnaryCall(
          getChannel(), getResumeRunMethod(), getCallOptions(), request);
    }

    /**
     * <pre>
     * Finds the contractor's best response to given payment events.
     * </pre>
     */
    public com.paysched.v1.RespondResponse respond(com.paysched.v1.RespondRequest request) {
      return io.grpc.stub.ClientCalls.blockingUnaryCall(
          getChannel(), getRespondMethod(), getCallOptions(), request);
    }

    /**
     * <pre>
     * Computes a given plan's NPVs, payments and cash flow, and checks it.
     * </pre>
     */
    public com.paysched.v1.EvaluateResponse evaluate(com.paysched.v1.EvaluateRequest request) {
      return io.grpc.stub.ClientCalls.blockingUnaryCall(
          getChannel(), getEvaluateMethod(), getCallOptions(), request);
    }

    /**
     * <pre>
     * Values a plan under uncertain durations, or replays it on given ones. The last
     * message holds the simulation.
     * </pre>
     */
    public java.util.Iterator<com.paysched.v1.SimulateResponse> simulate(
        com.paysched.v1.SimulateRequest request) {
      return io.grpc.stub.ClientCalls.blockingServerStreamingCall(
          getChannel(), getSimulateMethod(), getCallOptions(), request);
    }

    /**
     * <pre>
     * Solves an instance at each of several values of one term.
     * </pre>
     */
    public java.util.Iterator<com.paysched.v1.SweepResponse> sweep(
        com.paysched.v1.SweepRequest request) {
      return io.grpc.stub.ClientCalls.blockingServerStreamingCall(
          getChannel(), getSweepMethod(), getCallOptions(), request);
    }

    /**
     * <pre>
     * Finds the plans that no other plan beats for both parties.
     * </pre>
     */
    public com.paysched.v1.FrontierResponse frontier(com.paysched.v1.FrontierRequest request) {
      return io.grpc.stub.ClientCalls.blockingUnaryCall(
          getChannel(), getFrontierMethod(), getCallOptions(), request);
    }

    /**
     * <pre>
     * Sets the usual ways to pay, the caller's draft and the best plans side by
     * side.
     * </pre>
     */
    public com.paysched.v1.CompareResponse compare(com.paysched.v1.CompareRequest request) {
      return io.grpc.stub.ClientCalls.blockingUnaryCall(
          getChannel(), getCompareMethod(), getCallOptions(), request);
    }

    /**
     * <pre>
     * Reads a planner's file, recognised by its content, into an instance.
     * </pre>
     */
    public com.paysched.v1.ImportProjectResponse importProject(com.paysched.v1.ImportProjectRequest request) {
      return io.grpc.stub.ClientCalls.blockingUnaryCall(
          getChannel(), getImportProjectMethod(), getCallOptions(), request);
    }

    /**
     * <pre>
     * Writes a plan as a workbook, a schedule file or a report.
     * </pre>
     */
    public com.paysched.v1.ExportPlanResponse exportPlan(com.paysched.v1.ExportPlanRequest request) {
      return io.grpc.stub.ClientCalls.blockingUnaryCall(
          getChannel(), getExportPlanMethod(), getCallOptions(), request);
    }

    /**
     * <pre>
     * Says which revision of this API the server knows. A server of revision 1
     * answers UNIMPLEMENTED, and would ignore the fields that came after it.
     * </pre>
     */
    public com.paysched.v1.GetServerInfoResponse getServerInfo(com.paysched.v1.GetServerInfoRequest request) {
      return io.grpc.stub.ClientCalls.blockingUnaryCall(
          getChannel(), getGetServerInfoMethod(), getCallOptions(), request);
    }
  }

  /**
   * A stub to allow clients to do ListenableFuture-style rpc calls to service SolverService.
   * <pre>
   * Finds the payment plan that is best for a project's client, given that the
   * contractor responds with its own best schedule.
   * Bad input gives INVALID_ARGUMENT with a google.rpc.BadRequest that lists the
   * fields at fault. A request is at most 32 MiB, or 128 MiB for Evaluate and
   * ExportPlan, and an answer at most 512 MiB.
   * </pre>
   */
  public static final class SolverServiceFutureStub
      extends io.grpc.stub.AbstractFutureStub<SolverServiceFutureStub> {
    private SolverServiceFutureStub(
        io.grpc.Channel channel, io.grpc.CallOptions callOptions) {
      super(channel, callOptions);
    }

    @java.lang.Override
    protected SolverServiceFutureStub build(
        io.grpc.Channel channel, io.grpc.CallOptions callOptions) {
      return new SolverServiceFutureStub(channel, callOptions);
    }

    /**
     * <pre>
     * Queues a run that outlives the call, and a restart of the server.
     * </pre>
     */
    public com.google.common.util.concurrent.ListenableFuture<com.paysched.v1.CreateRunResponse> createRun(
        com.paysched.v1.CreateRunRequest request) {
      return io.grpc.stub.ClientCalls.futureUnaryCall(
          getChannel().newCall(getCreateRunMethod(), getCallOptions()), request);
    }

    /**
     * <pre>
     * Returns a run as it is now.
     * </pre>
     */
    public com.google.common.util.concurrent.ListenableFuture<com.paysched.v1.GetRunResponse> getRun(
        com.paysched.v1.GetRunRequest request) {
      return io.grpc.stub.ClientCalls.futureUnaryCall(
          getChannel().newCall(getGetRunMethod(), getCallOptions()), request);
    }

    /**
     * <pre>
     * Lists the caller's runs, newest first.
     * </pre>
     */
    public com.google.common.util.concurrent.ListenableFuture<com.paysched.v1.ListRunsResponse> listRuns(
        com.paysched.v1.ListRunsRequest request) {
      return io.grpc.stub.ClientCalls.futureUnaryCall(
          getChannel().newCall(getListRunsMethod(), getCallOptions()), request);
    }

    /**
     * <pre>
     * Removes a run and its history, stopping it first if it is live.
     * </pre>
     */
    public com.google.common.util.concurrent.ListenableFuture<com.paysched.v1.DeleteRunResponse> deleteRun(
        com.paysched.v1.DeleteRunRequest request) {
      return io.grpc.stub.ClientCalls.futureUnaryCall(
          getChannel().newCall(getDeleteRunMethod(), getCallOptions()), request);
    }

    /**
     * <pre>
     * Stops a run, and returns once it has stopped. An ended run is left as it is.
     * </pre>
     */
    public com.google.common.util.concurrent.ListenableFuture<com.paysched.v1.CancelRunResponse> cancelRun(
        com.paysched.v1.CancelRunRequest request) {
      return io.grpc.stub.ClientCalls.futureUnaryCall(
          getChannel().newCall(getCancelRunMethod(), getCallOptions()), request);
    }

    /**
     * <pre>
     * Changes a live run's budget. A limit below what is spent ends the run.
     * </pre>
     */
    public com.google.common.util.concurrent.ListenableFuture<com.paysched.v1.UpdateBudgetResponse> updateBudget(
        com.paysched.v1.UpdateBudgetRequest request) {
      return io.grpc.stub.ClientCalls.futureUnaryCall(
          getChannel().newCall(getUpdateBudgetMethod(), getCallOptions()), request);
    }

    /**
     * <pre>
     * Continues a stopped run from its checkpoint, with more budget.
     * </pre>
     */
    public com.google.common.util.concurrent.ListenableFuture<com.paysched.v1.ResumeRunResponse> resumeRun(
        com.paysched.v1.ResumeRunRequest request) {
      return io.grpc.stub.ClientCalls.futureUnaryCall(
          getChannel().newCall(getResumeRunMethod(), getCallOptions()), request);
    }

    /**
     * <pre>
     * Finds the contractor's best response to given payment events.
     * </pre>
     */
    public com.google.common.util.concurrent.ListenableFuture<com.paysched.v1.RespondResponse> respond(
        com.paysched.v1.RespondRequest request) {
      return io.grpc.stub.ClientCalls.futureUnaryCall(
          getChannel().newCall(getRespondMethod(), getCallOptions()), request);
    }

    /**
     * <pre>
     * Computes a given plan's NPVs, payments and cash flow, and checks it.
     * </pre>
     */
    public com.google.common.util.concurrent.ListenableFuture<com.paysched.v1.EvaluateResponse> evaluate(
        com.paysched.v1.EvaluateRequest request) {
      return io.grpc.stub.ClientCalls.futureUnaryCall(
          getChannel().newCall(getEvaluateMethod(), getCallOptions()), request);
    }

    /**
     * <pre>
     * Finds the plans that no other plan beats for both parties.
     * </pre>
     */
    public com.google.common.util.concurrent.ListenableFuture<com.paysched.v1.FrontierResponse> frontier(
        com.paysched.v1.FrontierRequest request) {
      return io.grpc.stub.ClientCalls.futureUnaryCall(
          getChannel().newCall(getFrontierMethod(), getCallOptions()), request);
    }

    /**
     * <pre>
     * Sets the usual ways to pay, the caller's draft and the best plans side by
     * side.
     * </pre>
     */
    public com.google.common.util.concurrent.ListenableFuture<com.paysched.v1.CompareResponse> compare(
        com.paysched.v1.CompareRequest request) {
      return io.grpc.stub.ClientCalls.futureUnaryCall(
          getChannel().newCall(getCompareMethod(), getCallOptions()), request);
    }

    /**
     * <pre>
     * Reads a planner's file, recognised by its content, into an instance.
     * </pre>
     */
    public com.google.common.util.concurrent.ListenableFuture<com.paysched.v1.ImportProjectResponse> importProject(
        com.paysched.v1.ImportProjectRequest request) {
      return io.grpc.stub.ClientCalls.futureUnaryCall(
          getChannel().newCall(getImportProjectMethod(), getCallOptions()), request);
    }

    /**
     * <pre>
     * Writes a plan as a workbook, a schedule file or a report.
     * </pre>
     */
    public com.google.common.util.concurrent.ListenableFuture<com.paysched.v1.ExportPlanResponse> exportPlan(
        com.paysched.v1.ExportPlanRequest request) {
      return io.grpc.stub.ClientCalls.futureUnaryCall(
          getChannel().newCall(getExportPlanMethod(), getCallOptions()), request);
    }

    /**
     * <pre>
     * Says which revision of this API the server knows. A server of revision 1
     * answers UNIMPLEMENTED, and would ignore the fields that came after it.
     * </pre>
     */
    public com.google.common.util.concurrent.ListenableFuture<com.paysched.v1.GetServerInfoResponse> getServerInfo(
        com.paysched.v1.GetServerInfoRequest request) {
      return io.grpc.stub.ClientCalls.futureUnaryCall(
          getChannel().newCall(getGetServerInfoMethod(), getCallOptions()), request);
    }
  }

  private static final int METHODID_SOLVE = 0;
  private static final int METHODID_PROPOSE = 1;
  private static final int METHODID_CREATE_RUN = 2;
  private static final int METHODID_GET_RUN = 3;
  private static final int METHODID_LIST_RUNS = 4;
  private static final int METHODID_DELETE_RUN = 5;
  private static final int METHODID_WATCH_RUN = 6;
  private static final int METHODID_CANCEL_RUN = 7;
  private static final int METHODID_UPDATE_BUDGET = 8;
  private static final int METHODID_RESUME_RUN = 9;
  private static final int METHODID_RESPOND = 10;
  private static final int METHODID_EVALUATE = 11;
  private static final int METHODID_SIMULATE = 12;
  private static final int METHODID_SWEEP = 13;
  private static final int METHODID_FRONTIER = 14;
  private static final int METHODID_COMPARE = 15;
  private static final int METHODID_IMPORT_PROJECT = 16;
  private static final int METHODID_EXPORT_PLAN = 17;
  private static final int METHODID_GET_SERVER_INFO = 18;

  private static final class MethodHandlers<Req, Resp> implements
      io.grpc.stub.ServerCalls.UnaryMethod<Req, Resp>,
      io.grpc.stub.ServerCalls.ServerStreamingMethod<Req, Resp>,
      io.grpc.stub.ServerCalls.ClientStreamingMethod<Req, Resp>,
      io.grpc.stub.ServerCalls.BidiStreamingMethod<Req, Resp> {
    private final AsyncService serviceImpl;
    private final int methodId;

    MethodHandlers(AsyncService serviceImpl, int methodId) {
      this.serviceImpl = serviceImpl;
      this.methodId = methodId;
    }

    @java.lang.Override
    @java.lang.SuppressWarnings("unchecked")
    public void invoke(Req request, io.grpc.stub.StreamObserver<Resp> responseObserver) {
      switch (methodId) {
        case METHODID_SOLVE:
          serviceImpl.solve((com.paysched.v1.SolveRequest) request,
              (io.grpc.stub.StreamObserver<com.paysched.v1.SolveResponse>) responseObserver);
          break;
        case METHODID_PROPOSE:
          serviceImpl.propose((com.paysched.v1.ProposeRequest) request,
              (io.grpc.stub.StreamObserver<com.paysched.v1.ProposeResponse>) responseObserver);
          break;
        case METHODID_CREATE_RUN:
          serviceImpl.createRun((com.paysched.v1.CreateRunRequest) request,
              (io.grpc.stub.StreamObserver<com.paysched.v1.CreateRunResponse>) responseObserver);
          break;
        case METHODID_GET_RUN:
          serviceImpl.getRun((com.paysched.v1.GetRunRequest) request,
              (io.grpc.stub.StreamObserver<com.paysched.v1.GetRunResponse>) responseObserver);
          break;
        case METHODID_LIST_RUNS:
          serviceImpl.listRuns((com.paysched.v1.ListRunsRequest) request,
              (io.grpc.stub.StreamObserver<com.paysched.v1.ListRunsResponse>) responseObserver);
          break;
        case METHODID_DELETE_RUN:
          serviceImpl.deleteRun((com.paysched.v1.DeleteRunRequest) request,
              (io.grpc.stub.StreamObserver<com.paysched.v1.DeleteRunResponse>) responseObserver);
          break;
        case METHODID_WATCH_RUN:
          serviceImpl.watchRun((com.paysched.v1.WatchRunRequest) request,
              (io.grpc.stub.StreamObserver<com.paysched.v1.WatchRunResponse>) responseObserver);
          break;
        case METHODID_CANCEL_RUN:
          serviceImpl.cancelRun((com.paysched.v1.CancelRunRequest) request,
              (io.grpc.stub.StreamObserver<com.paysched.v1.CancelRunResponse>) responseObserver);
          break;
        case METHODID_UPDATE_BUDGET:
          serviceImpl.updateBudget((com.paysched.v1.UpdateBudgetRequest) request,
              (io.grpc.stub.StreamObserver<com.paysched.v1.UpdateBudgetResponse>) responseObserver);
          break;
        case METHODID_RESUME_RUN:
          serviceImpl.resumeRun((com.paysched.v1.ResumeRunRequest) request,
              (io.grpc.stub.StreamObserver<com.paysched.v1.ResumeRunResponse>) responseObserver);
          break;
        case METHODID_RESPOND:
          serviceImpl.respond((com.paysched.v1.RespondRequest) request,
              (io.grpc.stub.StreamObserver<com.paysched.v1.RespondResponse>) responseObserver);
          break;
        case METHODID_EVALUATE:
          serviceImpl.evaluate((com.paysched.v1.EvaluateRequest) request,
              (io.grpc.stub.StreamObserver<com.paysched.v1.EvaluateResponse>) responseObserver);
          break;
        case METHODID_SIMULATE:
          serviceImpl.simulate((com.paysched.v1.SimulateRequest) request,
              (io.grpc.stub.StreamObserver<com.paysched.v1.SimulateResponse>) responseObserver);
          break;
        case METHODID_SWEEP:
          serviceImpl.sweep((com.paysched.v1.SweepRequest) request,
              (io.grpc.stub.StreamObserver<com.paysched.v1.SweepResponse>) responseObserver);
          break;
        case METHODID_FRONTIER:
          serviceImpl.frontier((com.paysched.v1.FrontierRequest) request,
              (io.grpc.stub.StreamObserver<com.paysched.v1.FrontierResponse>) responseObserver);
          break;
        case METHODID_COMPARE:
          serviceImpl.compare((com.paysched.v1.CompareRequest) request,
              (io.grpc.stub.StreamObserver<com.paysched.v1.CompareResponse>) responseObserver);
          break;
        case METHODID_IMPORT_PROJECT:
          serviceImpl.importProject((com.paysched.v1.ImportProjectRequest) request,
              (io.grpc.stub.StreamObserver<com.paysched.v1.ImportProjectResponse>) responseObserver);
          break;
        case METHODID_EXPORT_PLAN:
          serviceImpl.exportPlan((com.paysched.v1.ExportPlanRequest) request,
              (io.grpc.stub.StreamObserver<com.paysched.v1.ExportPlanResponse>) responseObserver);
          break;
        case METHODID_GET_SERVER_INFO:
          serviceImpl.getServerInfo((com.paysched.v1.GetServerInfoRequest) request,
              (io.grpc.stub.StreamObserver<com.paysched.v1.GetServerInfoResponse>) responseObserver);
          break;
        default:
          throw new AssertionError();
      }
    }

    @java.lang.Override
    @java.lang.SuppressWarnings("unchecked")
    public io.grpc.stub.StreamObserver<Req> invoke(
        io.grpc.stub.StreamObserver<Resp> responseObserver) {
      switch (methodId) {
        default:
          throw new AssertionError();
      }
    }
  }

  public static final io.grpc.ServerServiceDefinition bindService(AsyncService service) {
    return io.grpc.ServerServiceDefinition.builder(getServiceDescriptor())
        .addMethod(
          getSolveMethod(),
          io.grpc.stub.ServerCalls.asyncServerStreamingCall(
            new MethodHandlers<
              com.paysched.v1.SolveRequest,
              com.paysched.v1.SolveResponse>(
                service, METHODID_SOLVE)))
        .addMethod(
          getProposeMethod(),
          io.grpc.stub.ServerCalls.asyncServerStreamingCall(
            new MethodHandlers<
              com.paysched.v1.ProposeRequest,
              com.paysched.v1.ProposeResponse>(
                service, METHODID_PROPOSE)))
        .addMethod(
          getCreateRunMethod(),
          io.grpc.stub.ServerCalls.asyncUnaryCall(
            new MethodHandlers<
              com.paysched.v1.CreateRunRequest,
              com.paysched.v1.CreateRunResponse>(
                service, METHODID_CREATE_RUN)))
        .addMethod(
          getGetRunMethod(),
          io.grpc.stub.ServerCalls.asyncUnaryCall(
            new MethodHandlers<
              com.paysched.v1.GetRunRequest,
              com.paysched.v1.GetRunResponse>(
                service, METHODID_GET_RUN)))
        .addMethod(
          getListRunsMethod(),
          io.grpc.stub.ServerCalls.asyncUnaryCall(
            new MethodHandlers<
              com.paysched.v1.ListRunsRequest,
              com.paysched.v1.ListRunsResponse>(
                service, METHODID_LIST_RUNS)))
        .addMethod(
          getDeleteRunMethod(),
          io.grpc.stub.ServerCalls.asyncUnaryCall(
            new MethodHandlers<
              com.paysched.v1.DeleteRunRequest,
              com.paysched.v1.DeleteRunResponse>(
                service, METHODID_DELETE_RUN)))
        .addMethod(
          getWatchRunMethod(),
          io.grpc.stub.ServerCalls.asyncServerStreamingCall(
            new MethodHandlers<
              com.paysched.v1.WatchRunRequest,
              com.paysched.v1.WatchRunResponse>(
                service, METHODID_WATCH_RUN)))
        .addMethod(
          getCancelRunMethod(),
          io.grpc.stub.ServerCalls.asyncUnaryCall(
            new MethodHandlers<
              com.paysched.v1.CancelRunRequest,
              com.paysched.v1.CancelRunResponse>(
                service, METHODID_CANCEL_RUN)))
        .addMethod(
          getUpdateBudgetMethod(),
          io.grpc.stub.ServerCalls.asyncUnaryCall(
            new MethodHandlers<
              com.paysched.v1.UpdateBudgetRequest,
              com.paysched.v1.UpdateBudgetResponse>(
                service, METHODID_UPDATE_BUDGET)))
        .addMethod(
          getResumeRunMethod(),
          io.grpc.stub.ServerCalls.asyncUnaryCall(
            new MethodHandlers<
              com.paysched.v1.ResumeRunRequest,
              com.paysched.v1.ResumeRunResponse>(
                service, METHODID_RESUME_RUN)))
        .addMethod(
          getRespondMethod(),
          io.grpc.stub.ServerCalls.asyncUnaryCall(
            new MethodHandlers<
              com.paysched.v1.RespondRequest,
              com.paysched.v1.RespondResponse>(
                service, METHODID_RESPOND)))
        .addMethod(
          getEvaluateMethod(),
          io.grpc.stub.ServerCalls.asyncUnaryCall(
            new MethodHandlers<
              com.paysched.v1.EvaluateRequest,
              com.paysched.v1.EvaluateResponse>(
                service, METHODID_EVALUATE)))
        .addMethod(
          getSimulateMethod(),
          io.grpc.stub.ServerCalls.asyncServerStreamingCall(
            new MethodHandlers<
              com.paysched.v1.SimulateRequest,
              com.paysched.v1.SimulateResponse>(
                service, METHODID_SIMULATE)))
        .addMethod(
          getSweepMethod(),
          io.grpc.stub.ServerCalls.asyncServerStreamingCall(
            new MethodHandlers<
              com.paysched.v1.SweepRequest,
              com.paysched.v1.SweepResponse>(
                service, METHODID_SWEEP)))
        .addMethod(
          getFrontierMethod(),
          io.grpc.stub.ServerCalls.asyncUnaryCall(
            new MethodHandlers<
              com.paysched.v1.FrontierRequest,
              com.paysched.v1.FrontierResponse>(
                service, METHODID_FRONTIER)))
        .addMethod(
          getCompareMethod(),
          io.grpc.stub.ServerCalls.asyncUnaryCall(
            new MethodHandlers<
              com.paysched.v1.CompareRequest,
              com.paysched.v1.CompareResponse>(
                service, METHODID_COMPARE)))
        .addMethod(
          getImportProjectMethod(),
          io.grpc.stub.ServerCalls.asyncUnaryCall(
            new MethodHandlers<
              com.paysched.v1.ImportProjectRequest,
              com.paysched.v1.ImportProjectResponse>(
                service, METHODID_IMPORT_PROJECT)))
        .addMethod(
          getExportPlanMethod(),
          io.grpc.stub.ServerCalls.asyncUnaryCall(
            new MethodHandlers<
              com.paysched.v1.ExportPlanRequest,
              com.paysched.v1.ExportPlanResponse>(
                service, METHODID_EXPORT_PLAN)))
        .addMethod(
          getGetServerInfoMethod(),
          io.grpc.stub.ServerCalls.asyncUnaryCall(
            new MethodHandlers<
              com.paysched.v1.GetServerInfoRequest,
              com.paysched.v1.GetServerInfoResponse>(
                service, METHODID_GET_SERVER_INFO)))
        .build();
  }

  private static abstract class SolverServiceBaseDescriptorSupplier
      implements io.grpc.protobuf.ProtoFileDescriptorSupplier, io.grpc.protobuf.ProtoServiceDescriptorSupplier {
    SolverServiceBaseDescriptorSupplier() {}

    @java.lang.Override
    public com.google.protobuf.Descriptors.FileDescriptor getFileDescriptor() {
      return com.paysched.v1.ServiceProto.getDescriptor();
    }

    @java.lang.Override
    public com.google.protobuf.Descriptors.ServiceDescriptor getServiceDescriptor() {
      return getFileDescriptor().findServiceByName("SolverService");
    }
  }

  private static final class SolverServiceFileDescriptorSupplier
      extends SolverServiceBaseDescriptorSupplier {
    SolverServiceFileDescriptorSupplier() {}
  }

  private static final class SolverServiceMethodDescriptorSupplier
      extends SolverServiceBaseDescriptorSupplier
      implements io.grpc.protobuf.ProtoMethodDescriptorSupplier {
    private final java.lang.String methodName;

    SolverServiceMethodDescriptorSupplier(java.lang.String methodName) {
      this.methodName = methodName;
    }

    @java.lang.Override
    public com.google.protobuf.Descriptors.MethodDescriptor getMethodDescriptor() {
      return getServiceDescriptor().findMethodByName(methodName);
    }
  }

  private static volatile io.grpc.ServiceDescriptor serviceDescriptor;

  public static io.grpc.ServiceDescriptor getServiceDescriptor() {
    io.grpc.ServiceDescriptor result = serviceDescriptor;
    if (result == null) {
      synchronized (SolverServiceGrpc.class) {
        result = serviceDescriptor;
        if (result == null) {
          serviceDescriptor = result = io.grpc.ServiceDescriptor.newBuilder(SERVICE_NAME)
              .setSchemaDescriptor(new SolverServiceFileDescriptorSupplier())
              .addMethod(getSolveMethod())
              .addMethod(getProposeMethod())
              .addMethod(getCreateRunMethod())
              .addMethod(getGetRunMethod())
              .addMethod(getListRunsMethod())
              .addMethod(getDeleteRunMethod())
              .addMethod(getWatchRunMethod())
              .addMethod(getCancelRunMethod())
              .addMethod(getUpdateBudgetMethod())
              .addMethod(getResumeRunMethod())
              .addMethod(getRespondMethod())
              .addMethod(getEvaluateMethod())
              .addMethod(getSimulateMethod())
              .addMethod(getSweepMethod())
              .addMethod(getFrontierMethod())
              .addMethod(getCompareMethod())
              .addMethod(getImportProjectMethod())
              .addMethod(getExportPlanMethod())
              .addMethod(getGetServerInfoMethod())
              .build();
        }
      }
    }
    return result;
  }
}
