package solver_test

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/generate"
	"github.com/paysched/paysched/solver"
	"github.com/paysched/paysched/solver/internal/reference"
)

func twoBlocks(t *testing.T) *pb.Instance {
	return readInstance(t, "testdata/deliverables/instance.json")
}

// stagesOf takes each stage's ids, with a # before that of a package.
func stagesOf(names ...string) (stages []*pb.Stage) {
	for _, ids := range names {
		stage := &pb.Stage{}
		for id := range strings.FieldsSeq(ids) {
			if pack, isPackage := strings.CutPrefix(id, "#"); isPackage {
				stage.Packages = append(stage.Packages, pack)
			} else {
				stage.Activities = append(stage.Activities, id)
			}
		}
		stages = append(stages, stage)
	}
	return stages
}

func respondTo(t *testing.T, instance *pb.Instance, stages []*pb.Stage) *pb.Plan {
	t.Helper()
	instance.Terms.Payments = int32(len(stages)) + 1
	result, err := solver.Respond(t.Context(), &pb.RespondRequest{Instance: instance, Stages: stages})
	require.NoError(t, err)
	require.NoError(t, reference.CheckResponse(instance, result.Plan))
	return result.Plan
}

func titlesOf(plan *pb.Plan) (titles []string) {
	for _, stage := range plan.Stages {
		titles = append(titles, stage.Name)
	}
	return titles
}

func TestPaymentsNameTheirStageAndMissesTheirPayments(t *testing.T) {
	plan := respondTo(t, twoBlocks(t), stagesOf("#A1", "#B1")) // B's frame is the quicker
	var got []string
	for _, payment := range plan.Payments {
		got = append(got, fmt.Sprintf("%s, %.0f, %.0f so far", payment.Name, payment.Amount, payment.PaidSoFar))
	}
	require.Equal(t, []string{"Block B: Frame, 180, 180 so far", "Block A: Frame, 360, 540 so far", "Final payment, 460, 1000 so far"}, got)
	require.EqualValues(t, 1, plan.Payments[0].GetStage())
	require.Nil(t, plan.Payments[2].Stage)
	require.Len(t, plan.RuleMisses, 1)
	require.Equal(t, pb.Rule_RULE_MAX_FINAL_PAYMENT, plan.RuleMisses[0].Rule)
	require.Equal(t, []int32{2}, plan.RuleMisses[0].Payments)
}

func TestATitleComesFromTheBreakdown(t *testing.T) {
	for title, names := range map[string][]string{
		"Groundworks: Dig":           {"dig"},
		"Groundworks":                {"pour"}, // it completes the package
		"Weathertight":               {"tight"},
		"Block A and Block B: Frame": {"#A1 #B1"},
		"Block B":                    {"#ground", "steelB"},
		"Block A and Block B":        {"#ground", "#A #B"},
	} {
		titles := titlesOf(respondTo(t, twoBlocks(t), stagesOf(names...)))
		require.Equal(t, title, titles[len(titles)-1], names)
	}
}

func TestALoneActivityIsTitledWithItsPlace(t *testing.T) {
	instance := twoBlocks(t)
	instance.Activities[4].Package = "A1" // so that the steel no longer completes the frame
	require.Equal(t, []string{"Groundworks", "Block A, Frame: Fab & Delivery"}, titlesOf(respondTo(t, instance, stagesOf("#ground", "steelA"))))
}

func TestACallersTitlesAreKeptAndNotRepeated(t *testing.T) {
	stages := stagesOf("dig", "#A")
	stages[1].Name = "Groundworks: Dig"
	instance := twoBlocks(t)
	plan := respondTo(t, instance, stages)
	require.Equal(t, []string{"Groundworks: Dig (dig)", "Groundworks: Dig"}, titlesOf(plan))
	evaluation, err := solver.Evaluate(instance, plan)
	require.NoError(t, err)
	require.Equal(t, titlesOf(plan), titlesOf(evaluation.Plan))
}

func TestRightToLeftNamesAreIsolatedInATitle(t *testing.T) {
	instance := twoBlocks(t)
	instance.Packages[1].Name, instance.Activities[0].Name = "أساسات", "Dig\u202e"
	require.Equal(t, []string{"\u2068أساسات\u2069: Dig"}, titlesOf(respondTo(t, instance, stagesOf("dig"))))
}

func TestCutsAtActivitiesOfOneNameHaveTitlesOfTheirOwn(t *testing.T) {
	instance := twoBlocks(t)
	instance.Terms.Basis = pb.PaymentBasis_PAYMENT_BASIS_STAGES
	titles := func() []string {
		result, err := solver.Respond(t.Context(), &pb.RespondRequest{Instance: instance, PaymentEvents: []string{"steelA.finish", "steelB.finish"}})
		require.NoError(t, err)
		return []string{result.Plan.Payments[0].Name, result.Plan.Payments[1].Name}
	}
	require.Equal(t, []string{"Stage 1: Fab & Delivery (Block B, Frame)", "Stage 2: Fab & Delivery (Block A, Frame)"}, titles())
	instance.Activities[2].Package, instance.Activities[3].Package = "", ""
	require.Equal(t, []string{"Stage 1: Fab & Delivery", "Stage 2: Fab & Delivery (steelA)"}, titles())
}

func TestEachFaultOfABreakdownIsNamed(t *testing.T) {
	draft := func(i *pb.Instance, packages ...string) {
		i.Packages = append(i.Packages, &pb.Package{Id: "spare"})
		i.Terms.Basis, i.Terms.Milestones = pb.PaymentBasis_PAYMENT_BASIS_MILESTONES, []*pb.Milestone{{Name: "Slab", Packages: packages}}
	}
	add := func(i *pb.Instance, count int, nested bool) {
		for k := range count {
			i.Packages = append(i.Packages, &pb.Package{Id: fmt.Sprint("p", k)})
			if nested && k > 0 {
				i.Packages[len(i.Packages)-1].Parent = fmt.Sprint("p", k-1)
			}
		}
	}
	for _, c := range []struct {
		field, cause string
		edit         func(*pb.Instance)
	}{
		{"activities[0].package", `unknown package "soil"`, func(i *pb.Instance) { i.Activities[0].Package = "soil" }},
		{"packages[1].parent", `unknown parent "site"`, func(i *pb.Instance) { i.Packages[1].Parent = "site" }},
		{"packages[2].parent", `in a circle: "A" → "A1" → "A"`, func(i *pb.Instance) { i.Packages[2].Parent = "A1" }},
		{"packages[5].id", `"A1" is repeated`, func(i *pb.Instance) { i.Packages[5].Id = "A1" }},
		{"packages[38].parent", `"p32" is nested deeper than the limit of 32`, func(i *pb.Instance) { add(i, 33, true) }},
		{"packages", "20001 packages", func(i *pb.Instance) { add(i, 19_995, false) }},
		{"terms.milestones[0].packages[0]", `"spare", which has no activities`, func(i *pb.Instance) { draft(i, "spare") }},
		{"terms.milestones[0].packages[1]", `no package "C"`, func(i *pb.Instance) { draft(i, "A", "C") }},
		{"terms.milestones[0].events", "at least one event or package", func(i *pb.Instance) { draft(i) }},
		{"terms.payments", "can fill at most 6", func(i *pb.Instance) { i.Terms.Payments = 8 }},
		{"terms.payments", "can fill at most 1", func(i *pb.Instance) { i.Terms.PayableDeliverables = &pb.Deliverables{Packages: []string{"A"}} }},
		{"terms.payments", "can fill at most 1", func(i *pb.Instance) { i.Terms.PayableDeliverables = &pb.Deliverables{Packages: []string{"B", "B1"}} }},
		{"terms.payable_deliverables.activities[0]", `no activity "A"`, func(i *pb.Instance) { i.Terms.PayableDeliverables = &pb.Deliverables{Activities: []string{"A"}} }},
		{"terms.max_deliverables", "32", func(i *pb.Instance) { i.Terms.MaxDeliverables = 33 }},
		{"terms.min_payment_gap", "-1", func(i *pb.Instance) { i.Terms.MinPaymentGap = new(int32(-1)) }},
		{"terms.max_final_payment", "negative", func(i *pb.Instance) { i.Terms.MaxFinalPayment = new(-1.0) }},
	} {
		instance := twoBlocks(t)
		c.edit(instance)
		faults := violations(t, solver.Validate(instance))
		require.Contains(t, faults["instance."+c.field], c.cause, faults)
	}
}

// Any two of the three packages imply all the work, which counting alone does not show.
func TestStagesThatNoListCanFillAreNotBlamedOnAFloor(t *testing.T) {
	instance := parseInstance(t, `{"packages": [{"id": "ab"}, {"id": "bc"}, {"id": "ca"}],
	  "terms": {"basis": "PAYMENT_BASIS_DELIVERABLES", "payments": 4, "paymentRatio": 1, "deadline": 1, "payableDeliverables": {"packages": ["ab", "bc", "ca"]}}}`)
	for _, pack := range instance.Packages {
		own, other := pack.Id[:1], pack.Id[1:]
		instance.Activities = append(instance.Activities,
			&pb.Activity{Id: own, Package: pack.Id, EarnedValue: 1, Modes: []*pb.Mode{{Duration: 1}}},
			&pb.Activity{Id: "after " + other, Package: pack.Id, Modes: []*pb.Mode{{}}, Predecessors: []*pb.Link{{Activity: other}}})
	}
	result, err := solver.Solve(t.Context(), instance, nil)
	require.NoError(t, err)
	require.Equal(t, pb.Status_STATUS_NO_PLAN_FOUND, result.Status)
	require.Contains(t, result.Verdict.Sentences[0], "No list of 3 stages")
}

func TestStagesThatTheTermsDoNotAllowAreRefused(t *testing.T) {
	for cause, names := range map[string][]string{
		"for 2 stages before the last, not 1": {"dig"},
		"stage 2 names nothing":               {"dig", ""},
		"stage 1 names 3 deliverables":        {"dig pour steelA", "fit"},
		"stage 2 pays nothing":                {"#A", "pour"},
		`there is no package "dig"`:           {"#dig", "fit"},
	} {
		_, err := solver.Respond(t.Context(), &pb.RespondRequest{Instance: twoBlocks(t), Stages: stagesOf(names...)})
		require.ErrorContains(t, err, cause)
	}
}

func TestASearchOnDeliverablesStreamsItsPlansAndCanBeSteered(t *testing.T) {
	t.Parallel()
	instance := generated(t, generate.Project{Activities: 40, Modes: 1, Payments: 5, Periods: 150, Seed: 2})
	instance.Terms.Basis = pb.PaymentBasis_PAYMENT_BASIS_DELIVERABLES
	instance.Terms.MaxFinalPayment = new(0.4 * priceOf(instance))
	search, err := solver.NewSearch(instance, &pb.SolveOptions{Threads: 1})
	require.NoError(t, err)
	require.Equal(t, 10*time.Second, search.Options().Budget.TimeLimit.AsDuration())
	require.NoError(t, search.UpdateBudget(&pb.Budget{TimeLimit: noHurry}))

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cancelled, err := search.Run(ctx, func(progress *pb.Progress) {
		require.NoError(t, reference.Check(instance, progress.Plan))
		require.Equal(t, progress.Plan.ContractorNpv, progress.GetContractorNpv())
		cancel()
	})
	require.NoError(t, err)
	require.Equal(t, pb.StopReason_STOP_REASON_CANCELLED, cancelled.StopReason)
	require.True(t, cancelled.Plan.ResponseProven)

	checkpoint, err := search.Checkpoint()
	require.NoError(t, err)
	search, err = solver.RestoreSearch(instance, &pb.SolveOptions{Threads: 1, Budget: iterations(1)}, checkpoint)
	require.NoError(t, err)
	require.NoError(t, search.UpdateBudget(iterations(3)))
	resumed, err := search.Run(t.Context(), nil)
	require.NoError(t, err)
	require.EqualValues(t, 3, resumed.Iterations)
	require.NoError(t, reference.Check(instance, resumed.Plan))
	require.GreaterOrEqual(t, resumed.Plan.ClientNpv, cancelled.Plan.ClientNpv)
}

// The recording stopped part of the way through the lists of stages. Never rewrite these files.
func TestARecordedCheckpointOnDeliverablesCarriesOn(t *testing.T) {
	instance := twoBlocks(t)
	checkpoint, err := os.ReadFile("testdata/deliverables/checkpoint-v1.json")
	require.NoError(t, err)
	search, err := solver.RestoreSearch(instance, nil, checkpoint)
	require.NoError(t, err)
	require.EqualValues(t, 30, search.Progress().Iteration)
	require.NotNil(t, search.Progress().ClientNpv)
	result, err := search.Run(t.Context(), nil)
	require.NoError(t, err)
	requireSolves(t, instance, reference.Play(instance), result)
}
