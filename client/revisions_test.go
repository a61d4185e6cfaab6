package client_test

import (
	"context"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/paysched/paysched/client"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// replicas stands for a server, or for several behind a balancer. It answers every
// call with an empty message.
type replicas struct {
	// Whether a server of revision 2 answers GetServerInfo, and the other calls.
	newForInfo, newForCalls atomic.Bool
	infos, calls            atomic.Int32
	// solved is the instance of the latest Solve.
	solved atomic.Pointer[pb.Instance]
}

func (r *replicas) dial(t *testing.T) *client.Client {
	return dial(t, serve(t, grpc.NewServer(grpc.UnknownServiceHandler(func(_ any, stream grpc.ServerStream) error {
		method, _ := grpc.MethodFromServerStream(stream)
		isInfo, isNew := method == pb.SolverService_GetServerInfo_FullMethodName, r.newForCalls.Load()
		var response proto.Message = &pb.GetServerInfoRequest{}
		if isInfo {
			r.infos.Add(1)
			if isNew, response = r.newForInfo.Load(), (&pb.GetServerInfoResponse{ApiRevision: 2}); !isNew {
				return status.Error(codes.Unimplemented, "unknown method")
			}
		} else {
			r.calls.Add(1)
		}
		if method == pb.SolverService_Solve_FullMethodName {
			request := &pb.SolveRequest{}
			if err := stream.RecvMsg(request); err != nil {
				return err
			}
			r.solved.Store(request.GetInstance())
			response = &pb.SolveResponse{Progress: &pb.Progress{Result: &pb.Result{}}}
		}
		if isNew {
			_ = stream.SetHeader(metadata.Pairs("paysched-api-revision", "2"))
		}
		return stream.SendMsg(response)
	}))))
}

// callsWith makes each call that sends an instance.
func callsWith(ctx context.Context, c *client.Client, instance *pb.Instance) map[string]error {
	errs := map[string]error{}
	_, errs["Solve"] = c.Solve(ctx, instance, nil, nil)
	_, errs["Submit"] = c.Submit(ctx, instance, nil)
	_, errs["Respond"] = c.Respond(ctx, &pb.RespondRequest{Instance: instance})
	_, errs["Evaluate"] = c.Evaluate(ctx, instance, &pb.Plan{Finish: 3})
	_, errs["Frontier"] = c.Frontier(ctx, instance, nil)
	_, errs["Export"] = c.Export(ctx, instance, &pb.Result{InstanceFingerprint: "f", Plan: &pb.Plan{Finish: 3}}, 0)
	for _, err := range c.Sweep(ctx, &pb.SweepRequest{Instance: instance}) {
		errs["Sweep"] = err
	}
	return errs
}

func setSomething(message protoreflect.Message, field protoreflect.FieldDescriptor) {
	switch {
	case field.IsMap():
		entries := message.Mutable(field).Map()
		entries.Set(protoreflect.ValueOfString("k").MapKey(), entries.NewValue())
	case field.IsList():
		list := message.Mutable(field).List()
		list.Append(list.NewElement())
	case field.HasPresence():
		message.Set(field, message.NewField(field)) // 0 differs from unset.
	default:
		message.Set(field, protoreflect.ValueOf(map[protoreflect.Kind]any{
			protoreflect.BoolKind: true, protoreflect.Int32Kind: int32(1), protoreflect.DoubleKind: 1.0,
			protoreflect.StringKind: "x", protoreflect.BytesKind: []byte("x"), protoreflect.EnumKind: protoreflect.EnumNumber(1),
		}[field.Kind()]))
	}
}

func TestAnOlderServerIsSentEveryReleasedFieldAndNoLaterOne(t *testing.T) {
	var old replicas
	c, ctx := old.dial(t), t.Context()
	importing := func(request *pb.ImportProjectRequest) map[string]error {
		_, err := c.Import(ctx, request)
		return map[string]error{"Import": err}
	}
	for _, part := range []struct {
		path         string
		empty        proto.Message
		lastReleased protoreflect.FieldNumber
		send         func(proto.Message) map[string]error
	}{
		{"instance.", &pb.Instance{}, 6 /* with notes */, func(m proto.Message) map[string]error {
			return callsWith(ctx, c, m.(*pb.Instance))
		}},
		{"instance.terms.", &pb.Terms{}, 8, func(m proto.Message) map[string]error {
			return callsWith(ctx, c, &pb.Instance{Terms: m.(*pb.Terms)})
		}},
		{"instance.activities[1].", &pb.Activity{}, 8, func(m proto.Message) map[string]error {
			return callsWith(ctx, c, &pb.Instance{Activities: []*pb.Activity{{}, m.(*pb.Activity)}})
		}},
		{"terms.", &pb.ContractTerms{}, 10, func(m proto.Message) map[string]error {
			return importing(&pb.ImportProjectRequest{Terms: m.(*pb.ContractTerms)})
		}},
		{"options.", &pb.ImportOptions{}, 9, func(m proto.Message) map[string]error {
			return importing(&pb.ImportProjectRequest{Options: m.(*pb.ImportOptions)})
		}},
	} {
		fields := part.empty.ProtoReflect().Descriptor().Fields()
		for i := range fields.Len() {
			field, message := fields.Get(i), part.empty.ProtoReflect().New()
			setSomething(message, field)
			calls, infos := old.calls.Load(), old.infos.Load()
			for call, err := range part.send(message.Interface()) {
				if field.Number() <= part.lastReleased {
					assert.NoError(t, err, "%s with %s", call, field.FullName())
					assert.Equal(t, infos, old.infos.Load())
					continue
				}
				if slices.Contains([]protoreflect.Name{"packages", "uncertainty", "typed_terms", "package"}, field.Name()) {
					assert.NoError(t, err, "%s with %s", call, field.FullName())
					continue
				}
				assert.ErrorIs(t, err, client.ErrUnsupported, "%s with %s", call, field.FullName())
				assert.ErrorContains(t, err, part.path+string(field.Name())+" needs API revision")
				assert.Equal(t, calls, old.calls.Load())
			}
		}
	}
}

func TestAnOlderServerIsNotAskedForLaterCalls(t *testing.T) {
	var old replicas
	c := old.dial(t)
	_, err := c.Compare(t.Context(), &pb.Instance{}, nil)
	assert.ErrorContains(t, err, "Compare needs API revision 2, and the server has revision 1")
	_, err = c.EvaluateResult(t.Context(), &pb.Instance{}, &pb.Result{})
	assert.ErrorContains(t, err, "result needs API revision 2")
	_, err = c.ExportWithComparison(t.Context(), &pb.Instance{}, &pb.Result{}, &pb.Comparison{}, 0)
	assert.ErrorContains(t, err, "comparison needs API revision 2")
	assert.Zero(t, old.calls.Load())
}

func TestAnAnswerFromAnOlderReplicaIsRefused(t *testing.T) {
	var mixed replicas
	c, instance := mixed.dial(t), &pb.Instance{Terms: &pb.Terms{PaymentDelay: 1}}
	mixed.newForInfo.Store(true)
	for call, err := range callsWith(t.Context(), c, instance) {
		assert.ErrorIs(t, err, client.ErrUnsupported, call)
		assert.ErrorContains(t, err, "instance.terms.payment_delay", call)
	}
	require.EqualValues(t, 7, mixed.calls.Load())

	mixed.newForCalls.Store(true)
	mixed.infos.Store(0)
	for call, err := range callsWith(t.Context(), c, instance) {
		assert.NoError(t, err, call)
	}
	assert.EqualValues(t, 1, mixed.infos.Load(), "an upgraded server is asked once")
}

func TestAServerOfRevision2GetsAnImportedInstanceUnlessTheAnswerDependsOnWhatIsNew(t *testing.T) {
	var older replicas
	older.newForInfo.Store(true)
	older.newForCalls.Store(true)
	c, ctx := older.dial(t), t.Context()
	known := &pb.Instance{
		Activities: []*pb.Activity{{Id: "a", Modes: []*pb.Mode{{Duration: 2}}}},
		Terms:      &pb.Terms{PaymentDelay: 1, Basis: pb.PaymentBasis_PAYMENT_BASIS_STAGES},
	}
	imported := proto.CloneOf(known)
	imported.Packages = []*pb.Package{{Id: "p"}}
	imported.TypedTerms = []*pb.TypedTerm{{Field: "payment_delay", Text: "1 day", Value: 1}}
	imported.Uncertainty = &pb.Uncertainty{Spread: new(0.2)}
	imported.Activities[0].Package = "p"
	imported.Activities[0].Modes[0].Shortest, imported.Activities[0].Modes[0].Longest = new(int32(1)), new(int32(4))
	for call, err := range callsWith(ctx, c, imported) {
		assert.NoError(t, err, call)
	}
	assert.True(t, proto.Equal(known, older.solved.Load()), "sent %v", older.solved.Load())
	assert.Len(t, imported.GetPackages(), 1, "the caller's instance is left whole")

	calls := older.calls.Load()
	_, err := c.Simulate(ctx, &pb.SimulateRequest{Instance: imported}, nil)
	assert.ErrorContains(t, err, "Simulate needs API revision 3, and the server has revision 2")
	_, err = c.Propose(ctx, imported, nil, nil, nil)
	assert.ErrorContains(t, err, "Propose needs API revision 3")
	_, err = c.SubmitProposal(ctx, imported, nil, nil)
	assert.ErrorContains(t, err, "proposal_options needs API revision 3")
	for field, terms := range map[string]*pb.Terms{
		"basis":                  {Basis: pb.PaymentBasis_PAYMENT_BASIS_DELIVERABLES},
		"milestones[0].packages": {Milestones: []*pb.Milestone{{Packages: []string{"p"}}}},
	} {
		imported.Terms = terms
		for call, err := range callsWith(ctx, c, imported) {
			assert.ErrorContains(t, err, "instance.terms."+field+" needs API revision 3", call)
		}
	}
	assert.Equal(t, calls, older.calls.Load())
}
