package server_test

import (
	"context"
	"io"
	"maps"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/shapes"
	"github.com/paysched/paysched/server/internal/servertest"
)

// Each stated limit is met once. The load benchmark meets several at a time.
var awkwardShapes = []shapes.Shape{
	{Name: "one activity", Activities: 1, Payments: 1},
	{Name: "a chain without slack", Activities: 300, Reach: 1},
	{Name: "20,000 activities without links", Activities: 20_000},
	{Name: "200,000 links", Activities: 633, Reach: 633},
	{Name: "long ids", Activities: 20, Reach: 1, IDBytes: 20_000},
	{Name: "32 modes", Activities: 30, Reach: 2, Modes: 32, Deadline: 400},
	{Name: "a deadline of 100,000", Activities: 12, Reach: 1, Modes: 2, Deadline: 100_000},
	{Name: "500 payments", Activities: 500, Payments: 500, Deadline: 40, AllTerms: true},
	{Name: "500 stages", Activities: 600, Reach: 1, Payments: 500, Basis: pb.PaymentBasis_PAYMENT_BASIS_STAGES, AllTerms: true},
	{Name: "499 milestones", Activities: 500, Payments: 500, Deadline: 40, Basis: pb.PaymentBasis_PAYMENT_BASIS_MILESTONES, AllTerms: true},
	{Name: "5,000 valuations", Activities: 20, Reach: 1, Payments: 5000, Deadline: 5000, Basis: pb.PaymentBasis_PAYMENT_BASIS_COMPLETED_WORK},
	{Name: "measured work", Activities: 50, Reach: 3, Modes: 2, Payments: 24, Deadline: 600, Basis: pb.PaymentBasis_PAYMENT_BASIS_MEASURED_WORK, AllTerms: true},
}

// The server is a process of its own, so that it is spared the race detector.
func TestAwkwardShapesPassThroughEveryCall(t *testing.T) {
	t.Parallel()
	for seed, shape := range awkwardShapes {
		t.Run(shape.Name, func(t *testing.T) {
			called := map[string]bool{}
			c := servertest.Dial(t, launch(t, ":memory:", "--lease", "1m").Conn.Target(),
				grpc.WithUnaryInterceptor(func(ctx context.Context, method string, request, reply any, conn *grpc.ClientConn, invoke grpc.UnaryInvoker, options ...grpc.CallOption) error {
					called[method] = true
					return invoke(ctx, method, request, reply, conn, options...)
				}),
				grpc.WithStreamInterceptor(func(ctx context.Context, desc *grpc.StreamDesc, conn *grpc.ClientConn, method string, open grpc.Streamer, options ...grpc.CallOption) (grpc.ClientStream, error) {
					called[method] = true
					return open(ctx, desc, conn, method, options...)
				}))
			instance := shape.Instance(uint64(seed))
			checkFiles(t, c, instance, checkLifeOfARun(t, c, instance))
			checkCalls(t, c, instance)
			checkUncertainCalls(t, c, instance)
			eachMethod(func(name string, _ protoreflect.MethodDescriptor) { assert.True(t, called[name], name) })
		})
	}
}

func brief() *pb.SolveOptions {
	return &pb.SolveOptions{Threads: 1, Budget: &pb.Budget{TimeLimit: durationpb.New(30 * time.Millisecond)}}
}

func checkLifeOfARun(t *testing.T, c *servertest.Caller, instance *pb.Instance) *pb.Result {
	created, err := c.CreateRun(c.Ctx, &pb.CreateRunRequest{Instance: instance, Options: &pb.SolveOptions{Threads: 1, Budget: servertest.Tabu(servertest.Endless).GetBudget()}})
	require.NoError(t, err)
	id := created.GetRun().GetId()
	watch := c.Watch(id, 0)
	watch.Until(servertest.HasPlan)
	watch.HangUp()
	// A proof may have ended the run by now.
	unlessProven := func(err error) {
		if err != nil {
			assert.Equal(t, pb.StopReason_STOP_REASON_PROVEN, c.Get(id).GetResult().GetStopReason(), "%v", err)
		}
	}
	unlessProven(errorOf(c.UpdateBudget(c.Ctx, &pb.UpdateBudgetRequest{RunId: id, Budget: &pb.Budget{TimeLimit: durationpb.New(time.Hour)}})))
	require.NotEqual(t, pb.RunState_RUN_STATE_FAILED, c.Cancel(id).GetState())
	unlessProven(errorOf(c.ResumeRun(c.Ctx, &pb.ResumeRunRequest{RunId: id})))
	result := c.Cancel(id).GetResult()
	require.Len(t, result.GetPlan().GetActivities(), len(instance.GetActivities()))
	assert.NotEqual(t, pb.StopReason_STOP_REASON_FAILED, result.GetStopReason())

	assert.Contains(t, listIDs(t, c, &pb.ListRunsRequest{}), id)
	stored, err := c.GetRun(c.Ctx, &pb.GetRunRequest{RunId: id, IncludeInstance: true})
	require.NoError(t, err)
	assert.Len(t, stored.GetInstance().GetActivities(), len(instance.GetActivities()))
	require.NoError(t, errorOf(c.DeleteRun(c.Ctx, &pb.DeleteRunRequest{RunId: id})))
	return result
}

func checkFiles(t *testing.T, c *servertest.Caller, instance *pb.Instance, result *pb.Result) {
	evaluated, err := c.Evaluate(c.Ctx, &pb.EvaluateRequest{Instance: instance, Result: result})
	require.NoError(t, err)
	assert.Empty(t, evaluated.GetEvaluation().GetViolations())
	assert.InEpsilon(t, result.GetPlan().GetClientNpv(), evaluated.GetEvaluation().GetClientNpv(), 1e-9)
	for _, format := range slices.Sorted(maps.Keys(pb.ExportFormat_name))[1:] {
		exported, err := c.ExportPlan(c.Ctx, &pb.ExportPlanRequest{Instance: instance, Result: result, Format: pb.ExportFormat(format)})
		assert.NoError(t, err, pb.ExportFormat(format))
		assert.NotEmpty(t, exported.GetContent())
	}
	content, err := protojson.Marshal(instance)
	require.NoError(t, err)
	imported, err := c.ImportProject(c.Ctx, &pb.ImportProjectRequest{Content: content})
	require.NoError(t, err)
	assert.Len(t, imported.GetInstance().GetActivities(), len(instance.GetActivities()))
}

func checkCalls(t *testing.T, c *servertest.Caller, instance *pb.Instance) {
	require.NoError(t, errorOf(c.GetServerInfo(c.Ctx, &pb.GetServerInfoRequest{})))
	mostThreads := brief()
	mostThreads.Threads = 256
	assert.Equal(t, pb.RunState_RUN_STATE_FINISHED, c.Start(instance, mostThreads).End().GetState())

	response, err := c.Respond(c.Ctx, &pb.RespondRequest{Instance: instance, PaymentEvents: shapes.PaymentEvents(instance), TimeLimit: brief().GetBudget().GetTimeLimit()})
	require.NoError(t, err)
	assert.NotZero(t, response.GetResult().GetStatus())

	sweep, err := c.Sweep(c.Ctx, &pb.SweepRequest{Instance: instance, Parameter: pb.SweepParameter_SWEEP_PARAMETER_FLOOR, Values: []float64{-1e9}, Options: brief()})
	require.NoError(t, firstError(sweep, err))
	assert.Equal(t, io.EOF, errorOf(sweep.Recv()))

	frontier, err := c.Frontier(c.Ctx, &pb.FrontierRequest{Instance: instance, Options: brief()})
	require.NoError(t, err)
	assert.NotZero(t, frontier.GetFrontier().GetStatus())

	compared, err := c.Compare(c.Ctx, &pb.CompareRequest{Instance: instance, Options: brief()})
	require.NoError(t, err)
	assert.GreaterOrEqual(t, len(compared.GetComparison().GetRows()), 6)
}

func checkUncertainCalls(t *testing.T, c *servertest.Caller, instance *pb.Instance) {
	simulation, err := c.Simulate(c.Ctx, &pb.SimulateRequest{Instance: instance, PaymentEvents: shapes.PaymentEvents(instance), TimeLimit: brief().GetBudget().GetTimeLimit()})
	require.NoError(t, err)
	assert.Positive(t, lastSimulateResponse(t, simulation).GetSimulation().GetDraws())

	proposed := c.StartProposal(&pb.ProposeRequest{Instance: instance, Options: brief()}).End()
	assert.Equal(t, pb.RunState_RUN_STATE_FINISHED, proposed.GetState())
	assert.NotEmpty(t, proposed.GetProposal().GetVerdict().GetHeadline())
}

func TestASweepOfTheMostValuesAnswersEach(t *testing.T) {
	t.Parallel()
	request := &pb.SweepRequest{Instance: awkwardShapes[0].Instance(0), Parameter: pb.SweepParameter_SWEEP_PARAMETER_FLOOR}
	for i := range 1000 {
		request.Values = append(request.Values, float64(i))
	}
	p := launch(t, ":memory:", "--lease", "1m")
	sweep, err := p.Sweep(p.Ctx, request)
	require.NoError(t, err)
	for _, value := range request.GetValues() {
		message, err := sweep.Recv()
		require.NoError(t, err)
		require.Equal(t, value, message.GetPoint().GetValue())
	}
}
