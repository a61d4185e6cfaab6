package solver_test

import (
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
	"github.com/paysched/paysched/solver/internal/reference"
)

// everyKind is enough iterations to price each way to pay.
const everyKind = 4

// tendered has twelve activities in four packages, on terms like the typical ones.
func tendered(t *testing.T) *pb.Instance { return readInstance(t, "testdata/proposal/instance.json") }

func proposed(t *testing.T, instance *pb.Instance, options *pb.ProposalOptions, count int32) *pb.Proposal {
	t.Helper()
	request := &pb.ProposeRequest{Instance: instance, ProposalOptions: options, Options: &pb.SolveOptions{Budget: iterations(count)}}
	proposal, err := solver.Propose(t.Context(), request)
	require.NoError(t, err)
	return proposal
}

func rowOfKind(t *testing.T, proposal *pb.Proposal, kind pb.ProposalKind) *pb.ProposalRow {
	t.Helper()
	i := slices.IndexFunc(proposal.Rows, func(row *pb.ProposalRow) bool { return row.Kind == kind })
	require.GreaterOrEqual(t, i, 0, "no row of kind %v", kind)
	return proposal.Rows[i]
}

func TestEveryRowLeavesTheContractorAsWellOffInASimulationOfItsOwn(t *testing.T) {
	t.Parallel()
	proposal := proposed(t, tendered(t), nil, everyKind)
	require.Len(t, proposal.Rows, 4)
	again := func(row *pb.ProposalRow) *pb.Simulation {
		return simulated(t, &pb.SimulateRequest{Instance: row.Contract, Seed: 99})
	}
	par, slack := again(proposal.Rows[0]), 5e-4*proposal.ReferencePrice
	for _, row := range proposal.Rows {
		simulation, parts := again(row), row.GainParts
		require.InDelta(t, par.ContractorNpv.Mean, simulation.ContractorNpv.Mean, slack, row.Name)
		require.InDelta(t, row.Gain, simulation.ClientNpv.Mean-par.ClientNpv.Mean, 2*slack, row.Name)
		require.InDelta(t, row.Price, priceOf(row.Contract), 0.005, row.Name)
		require.InDelta(t, row.Gain, parts.CheaperMoney+parts.MovedWork+parts.Finish, 1e-6, row.Name)
		require.NoError(t, reference.CheckResponse(row.Contract, row.Result.Plan), row.Name)
	}
	winner := rowOfKind(t, proposal, proposal.Recommended)
	require.True(t, proto.Equal(winner.Contract, proposal.Contract))
	require.Greater(t, winner.Gain, slack)
	require.InDelta(t, 0.1, proposal.Contract.Terms.AdvanceRatio, 1e-12)
}

// With certain durations each row can be checked by enumerating the contractor's schedules.
func TestWithoutUncertaintyEveryRowEqualsEnumerationAtItsOwnPrice(t *testing.T) {
	t.Parallel()
	checked := 0
	for seed := range seeds(20) {
		instance := reference.TinyNamed(seed)
		instance.Uncertainty = &pb.Uncertainty{Spread: new(0.0)}
		if priceOf(instance) == 0 {
			continue
		}
		proposal := proposed(t, instance, nil, 1)
		for _, row := range proposal.Rows {
			best := reference.Play(row.Contract).RespondTo(row.Result.Plan)
			require.InDelta(t, best.Contractor, row.Simulation.ContractorNpv.Mean, 1e-6, "seed %d, %s", seed, row.Name)
			require.InDelta(t, proposal.Rows[0].Simulation.ContractorNpv.Mean, best.Contractor, 0.02, "seed %d, %s", seed, row.Name)
			checked++
		}
		if proposal.Contract != nil {
			require.NoError(t, reference.Check(proposal.Contract, proposal.Result.Plan), "seed %d", seed)
		}
	}
	require.Positive(t, checked)
}

func TestOnlyTheBasisAskedForIsRecommended(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	instance := tendered(t)
	proposal := proposed(t, instance, &pb.ProposalOptions{Basis: pb.PaymentBasis_PAYMENT_BASIS_DELIVERABLES, MaxAdvance: new(0.0)}, 3)
	require.Equal(t, pb.ProposalKind_PROPOSAL_KIND_STAGES, proposal.Recommended)
	terms := proposal.Contract.Terms
	require.Equal(t, pb.PaymentBasis_PAYMENT_BASIS_MILESTONES, terms.Basis)
	require.Len(t, terms.Milestones, int(instance.Terms.Payments)-1)
	require.Zero(t, terms.AdvanceRatio)
	require.InDelta(t, instance.Terms.GetMaxPayment()/priceOf(instance), terms.GetMaxPayment()/priceOf(proposal.Contract), 1e-9)
	require.NoError(t, reference.Check(proposal.Contract, proposal.Result.Plan))
	require.NotEmpty(t, proposal.Rows[0].Remark)
}

func TestADraftThatMissesARuleIsShownAndNotRecommended(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	instance := tendered(t)
	instance.Terms.Basis = pb.PaymentBasis_PAYMENT_BASIS_MILESTONES
	instance.Terms.Payments, instance.Terms.MaxPaymentGap = 2, nil
	instance.Terms.Milestones = []*pb.Milestone{{Name: "Nearly all", Packages: []string{"ground"}, Amount: 0.9 * priceOf(instance)}}
	proposal := proposed(t, instance, &pb.ProposalOptions{MaxAdvance: new(0.0)}, everyKind)
	draft := rowOfKind(t, proposal, pb.ProposalKind_PROPOSAL_KIND_DRAFT)
	require.Greater(t, draft.Gain, rowOfKind(t, proposal, proposal.Recommended).Gain)
	require.Equal(t, "Misses the largest payment", draft.Remark)
}

func TestAFloorThatNoContractMeetsLeavesNothingToRecommend(t *testing.T) {
	t.Parallel()
	instance := tendered(t)
	instance.Terms.ContractorFloor = new(priceOf(instance))
	proposal := proposed(t, instance, nil, 1)
	require.Nil(t, proposal.Contract)
	require.Nil(t, proposal.Result.Plan)
	require.Equal(t, pb.Status_STATUS_NO_PLAN_FOUND, proposal.Result.Status)
	require.Contains(t, proposal.Verdict.Sentences[0], "below its floor")
}

func TestAnImpossibleDeadlineIsAProposalsResult(t *testing.T) {
	instance := tendered(t)
	instance.Terms.Deadline, instance.Terms.TargetFinish = 10, new(int32(10))
	proposal := proposed(t, instance, nil, 1)
	require.Equal(t, pb.Status_STATUS_DEADLINE_INFEASIBLE, proposal.Result.Status)
	require.Empty(t, proposal.Rows)
}

// With one rate for both parties and no float, every contract is worth the same to them.
func TestTheSimplestContractWinsATie(t *testing.T) {
	t.Parallel()
	instance := parseInstance(t, `{
		"activities": [
			{"id": "A", "earnedValue": 600000, "modes": [{"duration": 60, "cost": 400000}]},
			{"id": "B", "earnedValue": 600000, "modes": [{"duration": 60, "cost": 400000}], "predecessors": [{"activity": "A"}]}],
		"terms": {"payments": 2, "deadline": 120, "paymentRatio": 1, "discountRate": 0.0003, "clientReturn": 2000000}}`)
	proposal := proposed(t, instance, nil, everyKind)
	require.Equal(t, pb.ProposalKind_PROPOSAL_KIND_REFERENCE, proposal.Recommended)
	for _, row := range proposal.Rows[1:] {
		require.True(t, row.Tied, row.Name)
	}
	require.Contains(t, strings.Join(proposal.Verdict.Sentences, " "), "It ties with")
}

func TestThePriceListMovesAsInterestSaysItMust(t *testing.T) {
	t.Parallel()
	proposal := proposed(t, tendered(t), nil, 1)
	clauses := map[string]*pb.ClausePrice{}
	for _, clause := range proposal.Clauses {
		clauses[clause.Change] = clause
	}
	require.Len(t, clauses, 7)
	for _, sooner := range []string{"Advance of 15%, not 10%", "Payment in 10 periods, not 20", "Retention of 2.5%, not 5%"} {
		require.Negative(t, clauses[sooner].PriceChange, sooner)
		require.Positive(t, clauses[sooner].GainChange, sooner)
	}
	for _, dearer := range []string{"Advance of 5%, not 10%", "Retention of 10%, not 5%", "Twice the rate of damages"} {
		require.Positive(t, clauses[dearer].PriceChange, dearer)
	}
	require.InDelta(t, 0.05, clauses["Advance of 15%, not 10%"].ExposureChange/proposal.ReferencePrice, 0.005)
}

func TestAProposalSaysWhichGuessesItRestsOn(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	instance := tendered(t)
	require.NotContains(t, strings.Join(proposed(t, instance, nil, 1).Verdict.Advice, " "), "guess")
	instance.Notes = []*pb.Note{{Code: "default.markup"}, {Code: "default.client_return"}}
	advice := strings.Join(proposed(t, instance, nil, 1).Verdict.Advice, " ")
	for _, words := range []string{"low spread", "high spread", "markup of 15% is a guess", "at 25%", "return is a guess"} {
		require.Contains(t, advice, words)
	}
}

func TestAProposalStreamsItsLeaderAndKeepsItWhenCancelled(t *testing.T) {
	t.Parallel()
	search, err := solver.NewProposalSearch(tendered(t), &pb.SolveOptions{Threads: 1, Budget: &pb.Budget{TimeLimit: noHurry}}, nil)
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var heard []*pb.Progress
	proposal, err := search.Run(ctx, func(progress *pb.Progress) {
		heard = append(heard, progress)
		if progress.Leader.Gain > 0 {
			cancel()
		}
	})
	require.NoError(t, err)
	first, last := heard[0], heard[len(heard)-1]
	require.Equal(t, pb.ProposalKind_PROPOSAL_KIND_REFERENCE, first.Leader.Kind)
	require.InDelta(t, last.Leader.Gain, last.GetClientNpv()-first.GetClientNpv(), 1e-6)
	require.InDelta(t, first.GetContractorNpv(), last.GetContractorNpv(), 0.02)
	require.Equal(t, last.Leader.Kind, proposal.Recommended)
	require.Equal(t, pb.StopReason_STOP_REASON_CANCELLED, proposal.Result.StopReason)
	require.Contains(t, strings.Join(proposal.Verdict.Advice, " "), "cancelled before its analysis")
}

func TestAProposalTakesALargerBudgetWhileItRuns(t *testing.T) {
	t.Parallel()
	search, err := solver.NewProposalSearch(tendered(t), &pb.SolveOptions{Budget: iterations(1)}, nil)
	require.NoError(t, err)
	proposal, err := search.Run(t.Context(), func(*pb.Progress) { require.NoError(t, search.UpdateBudget(iterations(3))) })
	require.NoError(t, err)
	require.EqualValues(t, 3, proposal.Result.Iterations)
	require.Equal(t, pb.StopReason_STOP_REASON_ITERATION_LIMIT, proposal.Result.StopReason)
}

func TestARestoredProposalEndsAsAnUnbrokenOneDoes(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	options := func(count int32) *pb.SolveOptions { return &pb.SolveOptions{Threads: 1, Budget: iterations(count)} }
	run := func(count int32, checkpoint []byte) (*pb.Proposal, []byte) {
		search, err := solver.RestoreProposalSearch(tendered(t), options(count), nil, checkpoint)
		require.NoError(t, err)
		proposal, err := search.Run(t.Context(), nil)
		require.NoError(t, err)
		checkpoint, err = search.Checkpoint()
		require.NoError(t, err)
		return proposal, checkpoint
	}
	unbroken, _ := run(everyKind, nil)
	_, checkpoint := run(2, nil)
	restored, _ := run(everyKind, checkpoint)
	require.Len(t, restored.Rows, len(unbroken.Rows))
	for i, row := range unbroken.Rows {
		require.Equal(t, row.Name, restored.Rows[i].Name)
		require.InDelta(t, row.Gain, restored.Rows[i].Gain, 0.01)
	}
}

// The recording stopped after two contracts. Never rewrite these files.
func TestARecordedCheckpointOfAProposalCarriesOn(t *testing.T) {
	t.Parallel()
	checkpoint, err := os.ReadFile("testdata/proposal/checkpoint-v1.json")
	require.NoError(t, err)
	search, err := solver.RestoreProposalSearch(tendered(t), &pb.SolveOptions{Budget: iterations(3)}, nil, checkpoint)
	require.NoError(t, err)
	require.EqualValues(t, 2, search.Progress().Iteration)
	require.Equal(t, "Monthly, measured work, 10% advance", search.Progress().Leader.Name)
	proposal, err := search.Run(t.Context(), nil)
	require.NoError(t, err)
	require.Len(t, proposal.Rows, 4)

	other := tendered(t)
	other.Terms.ClientReturn++
	_, err = solver.RestoreProposalSearch(other, nil, nil, checkpoint)
	require.ErrorContains(t, err, "another instance")
}

func TestABadRequestForAProposalIsRefusedByField(t *testing.T) {
	cases := []struct {
		options      *pb.ProposalOptions
		field, cause string
	}{
		{&pb.ProposalOptions{MaxAdvance: new(1.5)}, "proposal_options.max_advance", "from 0 to 1"},
		{&pb.ProposalOptions{MaxAdvance: new(math.NaN())}, "proposal_options.max_advance", "from 0 to 1"},
		{&pb.ProposalOptions{Basis: pb.PaymentBasis_PAYMENT_BASIS_EARNED_VALUE}, "proposal_options.basis", "a proposal pays by"},
		{&pb.ProposalOptions{Basis: pb.PaymentBasis_PAYMENT_BASIS_MILESTONES}, "proposal_options.basis", "needs a draft"},
	}
	for _, c := range cases {
		t.Run(fmt.Sprint(c.options), func(t *testing.T) {
			_, err := solver.NewProposalSearch(tendered(t), nil, c.options)
			require.Contains(t, violations(t, err)[c.field], c.cause)
		})
	}
	_, err := solver.NewProposalSearch(nil, nil, nil)
	require.Contains(t, violations(t, err), "instance")
}
