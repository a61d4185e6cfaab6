package client_test

import (
	"context"
	"os"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	"github.com/paysched/paysched/client"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/clitest"
)

const paperFile = "../examples/paper.json"

func TestARunIsSteeredAcrossARestartOfTheServer(t *testing.T) {
	skipIfShort(t)
	for name, signal := range map[string]os.Signal{"SIGTERM": syscall.SIGTERM, "SIGKILL": os.Kill} {
		t.Run(name, func(t *testing.T) {
			server := clitest.Serve(t, "--lease", "2s")
			ctx, cancel := context.WithTimeout(t.Context(), 2*clitest.Patience)
			defer cancel()
			c := dial(t, server.Address)
			project, err := c.Load(ctx, paperFile, nil)
			require.NoError(t, err)
			instance := project.GetInstance()

			run, err := c.Submit(ctx, instance, &pb.SolveOptions{
				Algorithm: pb.Algorithm_ALGORITHM_TABU, Seed: 1, Threads: 1, Budget: &pb.Budget{Iterations: new(int32(1_000_000))},
			})
			require.NoError(t, err)

			const raised = 2_000_000
			var (
				last         *pb.Progress
				improvements []int64
				restartedAt  *pb.Run
				cancelled    *pb.Run
			)
			for progress, err := range run.Watch(ctx) {
				require.NoError(t, err)
				require.Greater(t, progress.GetSequence(), last.GetSequence())
				if last = progress; progress.GetPlan() != nil {
					improvements = append(improvements, progress.GetSequence())
				}
				switch {
				case restartedAt == nil && progress.GetPlan() != nil:
					updated, err := run.SetBudget(ctx, &pb.Budget{Iterations: new(int32(raised))})
					require.NoError(t, err)
					assert.EqualValues(t, raised, updated.GetOptions().GetBudget().GetIterations())
					server.Restart(signal)
					restartedAt, err = run.Get(ctx)
					require.NoError(t, err)
				case restartedAt != nil && cancelled == nil && progress.GetSequence() > restartedAt.GetProgress().GetSequence() &&
					progress.GetIteration() > restartedAt.GetProgress().GetIteration():
					assert.EqualValues(t, raised, progress.GetBudget().GetIterations())
					cancelled, err = run.Cancel(ctx)
					require.NoError(t, err)
				}
			}
			require.Equal(t, pb.RunState_RUN_STATE_CANCELLED, cancelled.GetState())
			assert.True(t, proto.Equal(cancelled.GetResult(), last.GetResult()))
			assert.Equal(t, pb.StopReason_STOP_REASON_CANCELLED, last.GetResult().GetStopReason())
			assert.Equal(t, improvementsOf(ctx, t, run), improvements, "the resumed watch has every stored improvement, once")

			plan := last.GetResult().GetPlan()
			evaluation, err := c.Evaluate(ctx, instance, plan)
			require.NoError(t, err)
			assert.Empty(t, evaluation.GetViolations())
			assert.InDelta(t, evaluation.GetClientNpv(), plan.GetClientNpv(), 1e-9)

			instance.Activities[3].Modes, instance.Terms.PaymentRatio = nil, 2
			_, err = c.Submit(ctx, instance, nil)
			var invalid *client.ValidationError
			require.ErrorAs(t, err, &invalid)
			var fields []string
			for _, violation := range invalid.Violations {
				fields = append(fields, violation.Field)
			}
			assert.ElementsMatch(t, []string{"instance.activities[3].modes", "instance.terms.payment_ratio"}, fields)
		})
	}
}

func improvementsOf(ctx context.Context, t *testing.T, run *client.Run) (sequences []int64) {
	for progress, err := range run.Watch(ctx) {
		require.NoError(t, err)
		if progress.GetPlan() != nil {
			sequences = append(sequences, progress.GetSequence())
		}
	}
	return sequences
}
