package server_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server"
	"github.com/paysched/paysched/server/internal/servertest"
	"github.com/paysched/paysched/solver"
)

func iterations(count int32) *pb.SolveOptions {
	return &pb.SolveOptions{Threads: 1, Budget: &pb.Budget{Iterations: &count}}
}

func submitProposal(t *testing.T, c *servertest.Caller, options *pb.SolveOptions) string {
	created, err := c.CreateRun(c.Ctx, &pb.CreateRunRequest{Instance: servertest.Instance(t), Options: options, ProposalOptions: &pb.ProposalOptions{}})
	require.NoError(t, err)
	return created.GetRun().GetId()
}

func hasLeader(progress *pb.Progress) bool { return progress.GetLeader() != nil }

func TestAProposalIsStreamedStoredAndListed(t *testing.T) {
	conform(t, oneWorker, func(t *testing.T, c *servertest.Caller) {
		request := &pb.ProposeRequest{Instance: servertest.Instance(t), Options: iterations(3)}
		want, err := solver.Propose(t.Context(), request)
		require.NoError(t, err)

		stream := c.StartProposal(request)
		assert.Nil(t, stream.Until(hasLeader).GetLeader().GetContract(), "a leader is small")
		last := stream.End()
		proposal := last.GetProposal()
		require.NotNil(t, proposal.GetContract())
		assert.True(t, proto.Equal(want.GetContract(), proposal.GetContract()))
		assert.True(t, proto.Equal(proposal.GetResult(), last.GetResult()))

		stored := c.Get(last.GetRunId())
		assert.True(t, proto.Equal(proposal, stored.GetProposal()))
		assert.True(t, proto.Equal(proposal.GetResult(), stored.GetResult()))
		assert.True(t, proto.Equal(last, c.Watch(last.GetRunId(), 0).End()))

		listed, err := c.ListRuns(c.Ctx, &pb.ListRunsRequest{})
		require.NoError(t, err)
		run := listed.GetRuns()[0]
		assert.Nil(t, run.GetProposal())
		assert.Nil(t, run.GetResult().GetPlan())
		assert.NotNil(t, run.GetProposalOptions())
		assert.Contains(t, run.GetSubtitle(), "Proposal at ")
		assert.Equal(t, proposal.GetRecommended(), run.GetProgress().GetLeader().GetKind())
	})
}

func TestAProposalSurvivesARestartAndIsSteeredAsAnyRun(t *testing.T) {
	servertest.SkipIfShort(t)
	servertest.OnBothDatabases(t, func(t *testing.T, database string) {
		config := server.Config{Database: database, Workers: 1}
		first := start(t, config)
		c := servertest.Dial(t, first.Addr())
		id := submitProposal(t, c, iterations(servertest.Endless))
		before := c.Watch(id, 0).Until(hasLeader)
		first.stop()

		c = serve(t, config)
		stream := c.Watch(id, before.GetSequence())
		stream.Until(func(p *pb.Progress) bool { return p.GetIteration() > before.GetIteration() })
		cancelled := c.Cancel(id)
		assert.Equal(t, pb.RunState_RUN_STATE_CANCELLED, cancelled.GetState())
		assert.NotNil(t, cancelled.GetProposal().GetContract())

		_, err := c.ResumeRun(c.Ctx, &pb.ResumeRunRequest{RunId: id})
		require.NoError(t, err)
		cut := c.SetIterations(id, 1)
		last := c.Watch(id, cut.GetProgress().GetSequence()).End()
		assert.Equal(t, pb.StopReason_STOP_REASON_ITERATION_LIMIT, last.GetResult().GetStopReason())
		assert.NotNil(t, last.GetProposal().GetContract())
	})
}

func TestAProposalIsCheckedAndCancelledWithoutAWorker(t *testing.T) {
	t.Parallel()
	c := serve(t, server.Config{})
	bad := &pb.ProposeRequest{
		Instance: servertest.Instance(t), ProposalOptions: &pb.ProposalOptions{MaxAdvance: new(2.0)}, Labels: map[string]string{"": ""},
	}
	assert.Equal(t, []string{"labels", "proposal_options.max_advance"}, faultyFields(t, c.StartProposal(bad).Drain()))

	cancelled := c.Cancel(submitProposal(t, c, nil))
	assert.Equal(t, pb.StopReason_STOP_REASON_CANCELLED, cancelled.GetProposal().GetResult().GetStopReason())
}

func TestARunOnDeliverablesEndsWithItsStages(t *testing.T) {
	t.Parallel()
	c := serve(t, oneWorker)
	instance := servertest.Instance(t)
	instance.Terms.Basis = pb.PaymentBasis_PAYMENT_BASIS_DELIVERABLES
	last := c.Start(instance, iterations(20)).End()
	assert.Len(t, last.GetResult().GetPlan().GetStages(), 3)
	run := c.Get(last.GetRunId())
	assert.Equal(t, instance.GetTerms().GetBasis(), run.GetBasis())
	assert.Contains(t, run.GetSubtitle(), "4 payments on deliverables")
}
