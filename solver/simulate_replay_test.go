package solver_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/solver"
	"github.com/paysched/paysched/solver/internal/reference"
)

// forPlannedGames gives the best plan of each random game that has one. Between them the
// games have every term and basis, and both forms.
func forPlannedGames(t *testing.T, check func(instance *pb.Instance, plan *pb.Plan, seed int64)) {
	type kind struct {
		basis  string
		arrows bool
	}
	seen, games := map[kind]bool{}, int64(400)
	if testing.Short() {
		games = 100
	}
	for seed := range games {
		instance := reference.TinyContract(seed)
		if seed%5 == 0 && reference.ClientChooses(instance.Terms) {
			instance.Terms.Basis, instance.Terms.PayableEvents = pb.PaymentBasis_PAYMENT_BASIS_DELIVERABLES, nil
			instance.Terms.Payments = min(instance.Terms.Payments, 2)
		}
		result, err := solver.Solve(t.Context(), instance, &pb.SolveOptions{Budget: iterations(3), Threads: 1})
		if err != nil { // on deliverables, some of the games have nothing to pay for
			require.Contains(t, violations(t, err), "instance.terms.payments", "seed %d", seed)
			continue
		}
		if result.Plan != nil {
			seen[kind{basis.Of(instance.Terms).Name, instance.Activities[0].StartEvent != ""}] = true
			check(instance, result.Plan, seed)
		}
	}
	require.Len(t, seen, 2*len(basis.All)-1, "every basis in both forms, but for measured work in arrow form")
}

func TestWithoutSpreadTheOutcomeIsTheResponse(t *testing.T) {
	forPlannedGames(t, func(instance *pb.Instance, plan *pb.Plan, seed int64) {
		instance.Uncertainty = &pb.Uncertainty{Spread: new(0.0)}
		s := simulated(t, &pb.SimulateRequest{Instance: instance, Plan: plan, Draws: 3})
		require.InDelta(t, plan.ContractorNpv, s.ContractorNpv.Mean, 1e-6, "seed %d", seed)
		require.InDelta(t, plan.ClientNpv, s.ClientNpv.Mean, 1e-6, "seed %d", seed)
		require.InDelta(t, s.Plan.PeakFunding, s.PeakFunding.P90, 1e-6, "seed %d", seed)
		require.InDelta(t, s.Plan.Finish, s.Finish.P10, 0, "seed %d", seed)
		require.Zero(t, s.ContractorNpv.StandardError+s.ChanceAfterDeadline+s.GetChanceAfterLatestDate(), "seed %d", seed)
	})
}

type replay struct {
	request    *pb.SimulateRequest
	simulation *pb.Simulation
}

func (r replay) figures() []float64 {
	s := r.simulation
	return []float64{s.Finish.Mean, s.ClientNpv.Mean, s.ContractorNpv.Mean, s.PeakFunding.Mean}
}

func TestAReplayEqualsThatOfTheIndependentReferences(t *testing.T) {
	var replays []replay
	forPlannedGames(t, func(instance *pb.Instance, plan *pb.Plan, seed int64) {
		rng, periods := rand.New(rand.NewPCG(uint64(seed), 19)), map[string]int32{}
		for _, a := range instance.Activities {
			if rng.IntN(4) > 0 {
				periods[a.Id] = rng.Int32N(3 + 2*a.Modes[0].Duration)
			}
		}
		request := &pb.SimulateRequest{Instance: instance, Plan: plan, Durations: &pb.GivenDurations{Periods: periods}, Threads: 1}
		r := replay{request, simulated(t, request)}
		want, err := reference.Replay(withStagesAsDraft(instance, plan.Stages), r.simulation.Plan, r.simulation.Targets, periods)
		require.NoError(t, err)
		require.InDeltaSlice(t, []float64{want.Finish, want.Client, want.Contractor, want.PeakFunding}, r.figures(), 1e-6, "seed %d", seed)
		replays = append(replays, r)
	})

	const shared = "../../shared"
	if _, err := os.Stat(filepath.Join(shared, "check_result.py")); err == nil {
		for k, want := range checkerReplays(t, shared, replays) {
			require.InDeltaSlice(t, want, replays[k].figures(), 1e-6, replays[k].request.Instance.Name)
		}
	}
}

// withStagesAsDraft takes stages that name activities only.
func withStagesAsDraft(instance *pb.Instance, stages []*pb.Stage) *pb.Instance {
	if instance.Terms.Basis != pb.PaymentBasis_PAYMENT_BASIS_DELIVERABLES {
		return instance
	}
	draft := proto.CloneOf(instance)
	draft.Terms.Basis = pb.PaymentBasis_PAYMENT_BASIS_MILESTONES
	for _, stage := range stages {
		milestone := &pb.Milestone{Amount: stage.Amount}
		for _, a := range instance.Activities {
			if slices.Contains(stage.Activities, a.Id) {
				milestone.Events = append(milestone.Events, cmp.Or(a.EndEvent, a.Id+".finish"))
			}
		}
		draft.Terms.Milestones = append(draft.Terms.Milestones, milestone)
	}
	return draft
}

// checkerReplays asks the model's own checker, which is in a folder beside the repository.
func checkerReplays(t *testing.T, folder string, replays []replay) (figures [][]float64) {
	encoded := func(m proto.Message) json.RawMessage { return json.RawMessage(protojson.Format(m)) }
	var cases []map[string]json.RawMessage
	for _, r := range replays {
		cases = append(cases, map[string]json.RawMessage{"request": encoded(r.request), "simulation": encoded(r.simulation)})
	}
	input, err := json.Marshal(cases)
	require.NoError(t, err)
	python := exec.CommandContext(t.Context(), "python3", "-B", "testdata/replay.py", folder)
	python.Stdin, python.Stderr = bytes.NewReader(input), os.Stderr
	output, err := python.Output()
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(output, &figures))
	require.Len(t, figures, len(replays))
	return figures
}
