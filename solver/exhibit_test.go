package solver_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
	"github.com/paysched/paysched/solver/internal/reference"
)

// anyPlan keeps the links, with random modes and waits, and pays at the given events.
func anyPlan(instance *pb.Instance, rng *rand.Rand, paid ...string) *pb.Plan {
	type gap struct {
		from, to string
		least    int32
	}
	var gaps []gap
	plan, times := &pb.Plan{}, map[string]int32{}
	for _, a := range instance.Activities {
		mode := rng.IntN(len(a.Modes))
		plan.Activities = append(plan.Activities, &pb.ScheduledActivity{Id: a.Id, Mode: int32(mode + 1)})
		start, finish, duration := cmp.Or(a.StartEvent, a.Id+".start"), cmp.Or(a.EndEvent, a.Id+".finish"), a.Modes[mode].Duration
		times[finish] = int32(rng.IntN(2) * rng.IntN(12))
		if gaps = append(gaps, gap{start, finish, duration}); a.StartEvent == "" {
			times["start"], gaps = 0, append(gaps, gap{finish, start, -duration}, gap{finish, "end", 0})
		}
		for _, l := range a.Predecessors {
			ends := [][2]string{{".finish", start}, {".finish", start}, {".start", start}, {".finish", finish}, {".start", finish}}[l.Type]
			gaps = append(gaps, gap{l.Activity + ends[0], ends[1], l.Lag})
		}
	}
	for range 2 * len(times) {
		for _, g := range gaps {
			from := times[g.from]
			times[g.from], times[g.to] = from, max(times[g.to], from+g.least)
		}
	}
	for id, time := range times {
		plan.Events = append(plan.Events, &pb.EventTime{Id: id, Time: time})
	}
	for _, event := range paid {
		plan.Payments = append(plan.Payments, &pb.Payment{Event: event})
	}
	return plan
}

func evaluated(t *testing.T, instance *pb.Instance, plan *pb.Plan) *pb.Evaluation {
	t.Helper()
	evaluation, err := solver.Evaluate(instance, plan)
	require.NoError(t, err, instance.Name)
	return evaluation
}

// withOddSums gives a small game sums that do not divide into cents, and some events
// to pay at.
func withOddSums(seed int64, basis pb.PaymentBasis) (instance *pb.Instance, rng *rand.Rand, paid []string) {
	instance, rng = reference.SmallProject(seed), rand.New(rand.NewPCG(uint64(seed), 1))
	ratio := instance.Terms.PaymentRatio
	instance.Terms = &pb.Terms{
		Basis: basis, Payments: 1, PaymentRatio: ratio, Deadline: 200, DiscountRate: 0.01, PaymentDelay: 2, DefectsPeriod: 5,
		AdvanceRatio: ratio * (float64(rng.IntN(4)) / 3), DefectsShare: float64(rng.IntN(4)) / 3, TargetFinish: new(int32(3)), DamagesPerPeriod: 1,
	}
	for _, a := range instance.Activities {
		if a.EarnedValue *= 1000.0 / 7; rng.IntN(2) == 0 {
			paid = append(paid, cmp.Or(a.EndEvent, a.Id+".finish"))
		}
	}
	return instance, rng, paid
}

func asDraft(instance *pb.Instance, exhibit []*pb.ExhibitLine) *pb.Instance {
	draft := proto.CloneOf(instance)
	draft.Terms.Basis = pb.PaymentBasis_PAYMENT_BASIS_MILESTONES
	for _, line := range exhibit {
		if line.Kind == pb.ExhibitLineKind_EXHIBIT_LINE_KIND_INTERIM {
			// A little less, as a reader of drafts mends the last cent.
			draft.Terms.Milestones = append(draft.Terms.Milestones, &pb.Milestone{Events: line.Events, Amount: max(0, line.Amount-0.01)})
		}
	}
	return draft
}

func requireExhibitAddsUp(t *testing.T, instance *pb.Instance, e *pb.Evaluation) {
	t.Helper()
	cents := func(sum float64) int {
		require.InDelta(t, math.Round(100*sum), 100*sum, 1e-6)
		return int(math.Round(100 * sum))
	}
	var amount, work, retention, recovered, payments int
	covered := map[string]int{}
	for _, line := range e.Exhibit {
		require.Equal(t, cents(line.WorkValue)-cents(line.Retention)-cents(line.AdvanceRecovered), cents(line.Amount))
		require.GreaterOrEqual(t, line.Amount, 0.0)
		require.NotEmpty(t, line.Name)
		require.NotEmpty(t, line.Condition)
		amount, work = amount+cents(line.Amount), work+cents(line.WorkValue)
		retention, recovered = retention+cents(line.Retention), recovered+cents(line.AdvanceRecovered)
		for _, id := range line.Activities {
			covered[id]++
		}
		switch line.Kind {
		case pb.ExhibitLineKind_EXHIBIT_LINE_KIND_INTERIM:
			require.InDelta(t, e.Payments[payments].Amount, line.Amount, 0.0201, instance.Name)
			payments++
		case pb.ExhibitLineKind_EXHIBIT_LINE_KIND_FINAL:
			require.InDelta(t, e.Payments[payments].Amount+e.Plan.Damages, line.Amount, 0.0201, instance.Name)
		}
	}
	price := int(math.Round(100 * e.ContractPrice))
	require.Equal(t, []int{price, price, 0, 0}, []int{amount, work, retention, recovered}, instance.Name)
	for _, a := range instance.Activities {
		require.Equal(t, 1, covered[a.Id], instance.Name)
	}
}

func TestTheExhibitAddsUpToTheCentOnEveryBasis(t *testing.T) {
	t.Parallel()
	for seed := range int64(80) {
		for _, basis := range []pb.PaymentBasis{pb.PaymentBasis_PAYMENT_BASIS_EARNED_VALUE, pb.PaymentBasis_PAYMENT_BASIS_STAGES} {
			instance, rng, paid := withOddSums(seed, basis)
			e := evaluated(t, instance, anyPlan(instance, rng, paid...))
			requireExhibitAddsUp(t, instance, e)
			draft := asDraft(instance, e.Exhibit)
			requireExhibitAddsUp(t, draft, evaluated(t, draft, anyPlan(draft, rng)))
		}
		// Measured work needs the precedence form, which odd seeds have.
		instance, rng, _ := withOddSums(seed, pb.PaymentBasis_PAYMENT_BASIS_COMPLETED_WORK+pb.PaymentBasis(seed%4/3))
		instance.Terms.ValuationTimes = []int32{2, 5, 9, 200}
		requireExhibitAddsUp(t, instance, evaluated(t, instance, anyPlan(instance, rng)))
	}
}

func TestAStagesEventsFallDueWithItUnderAnySchedule(t *testing.T) {
	t.Parallel()
	for seed := range int64(120) {
		instance, rng, paid := withOddSums(seed, pb.PaymentBasis_PAYMENT_BASIS_STAGES)
		draft := asDraft(instance, evaluated(t, instance, anyPlan(instance, rng, paid...)).Exhibit)
		for range 8 {
			plan := anyPlan(instance, rng, paid...)
			staged := evaluated(t, instance, plan)
			plan.Payments = nil
			drafted := evaluated(t, draft, plan)
			for k, payment := range staged.Payments {
				require.Equal(t, payment.Time, drafted.Payments[k].Time, instance.Name)
			}
			require.InDelta(t, staged.ContractorNpv, drafted.ContractorNpv, 0.05, instance.Name)
		}
	}
}

func TestAStageListsOnlyTheEventsThatNoOtherImplies(t *testing.T) {
	instance := parseInstance(t, `{
		"terms": {"basis": "PAYMENT_BASIS_STAGES", "payments": 3, "paymentRatio": 0.9, "advanceRatio": 0.1, "defectsShare": 0.5, "defectsPeriod": 9, "deadline": 99},
		"activities": [
		{"id": "dig", "earnedValue": 100, "modes": [{"duration": 2}]},
		{"id": "fence", "earnedValue": 100, "modes": [{"duration": 1}]},
		{"id": "walls", "name": "Walls", "earnedValue": 100, "modes": [{"duration": 4}], "predecessors": [{"activity": "dig"}]},
		{"id": "wires", "earnedValue": 100, "modes": [{"duration": 5}], "predecessors": [{"activity": "walls", "type": "LINK_TYPE_START_TO_START"}]},
		{"id": "roof", "earnedValue": 600, "modes": [{"duration": 3}], "predecessors": [{"activity": "wires"}]}]}`)
	var lines []string
	for _, l := range evaluated(t, instance, anyPlan(instance, rand.New(rand.NewPCG(1, 1)), "walls.finish", "wires.finish", "end")).Exhibit {
		lines = append(lines, fmt.Sprint(l.Events, l.Activities, l.WorkValue, l.Retention, l.AdvanceRecovered, l.Amount, " ", l.Condition))
	}
	assert.Equal(t, []string{
		"[start] [] 0 0 -100 100 Paid at the start, and recovered from the later payments.",
		"[fence.finish walls.finish] [dig fence walls] 300 30 30 240 Completion of activity fence and “Walls” (walls).",
		"[fence.finish wires.finish] [wires] 100 10 10 80 Completion of activity fence and activity wires.",
		"[end] [roof] 600 10 60 530 Completion of all the work.",
		"[] [] 0 -50 0 50 The end of the defects period, 9 periods after the final payment falls due.",
	}, lines)
}

func TestTheListsOfAWideProjectAreBoundedAndNeverCutShort(t *testing.T) {
	const activities, stages = 1000, 100
	instance := &pb.Instance{Terms: &pb.Terms{Basis: pb.PaymentBasis_PAYMENT_BASIS_STAGES, Payments: stages, Deadline: activities}}
	plan := &pb.Plan{Events: []*pb.EventTime{{Id: "start"}, {Id: "end", Time: activities}}}
	for i := range int32(activities) {
		id := fmt.Sprint(strings.Repeat("x", 250), i)
		instance.Activities = append(instance.Activities, &pb.Activity{Id: id, Modes: []*pb.Mode{{Duration: i + 1}}})
		plan.Activities = append(plan.Activities, &pb.ScheduledActivity{Id: id, Mode: 1})
		plan.Events = append(plan.Events, &pb.EventTime{Id: id + ".start"}, &pb.EventTime{Id: id + ".finish", Time: i + 1})
		if i%10 == 9 {
			plan.Payments = append(plan.Payments, &pb.Payment{Event: id + ".finish"})
		}
	}
	exhibit := evaluated(t, instance, plan).Exhibit
	assert.Less(t, proto.Size(&pb.Evaluation{Exhibit: exhibit}), 9<<20)
	assert.Len(t, exhibit[50].Events, 510)
	assert.Empty(t, exhibit[stages-1].Events)
}

const house = `{
	"calendar": {"startDate": "2027-03-01"},
	"terms": {"basis": "PAYMENT_BASIS_DELIVERABLES", "payments": 3, "paymentRatio": 0.9, "discountRate": 0.001, "deadline": 99},
	"packages": [{"id": "G", "name": "Ground"}, {"id": "A", "name": "Block A"}, {"id": "B", "name": "Block B"},
		{"id": "A1", "name": "Steel", "parent": "A"}, {"id": "B1", "name": "Steel", "parent": "B"}],
	"activities": [
	{"id": "dig", "package": "G", "earnedValue": 100, "modes": [{"duration": 10, "cost": 90}]},
	{"id": "pour", "package": "G", "earnedValue": 100, "modes": [{"duration": 10, "cost": 90}], "predecessors": [{"activity": "dig"}]},
	{"id": "a", "name": "Fab", "package": "A1", "earnedValue": 200, "modes": [{"duration": 20, "cost": 90}], "predecessors": [{"activity": "pour"}]},
	{"id": "b", "name": "Fab", "package": "B1", "earnedValue": 300, "modes": [{"duration": 5, "cost": 90}], "predecessors": [{"activity": "dig"}]},
	{"id": "roof", "earnedValue": 300, "modes": [{"duration": 9, "cost": 90}], "predecessors": [{"activity": "a"}, {"activity": "b"}]}]}`

func responded(t *testing.T, instance *pb.Instance, stages ...*pb.Stage) *pb.Evaluation {
	t.Helper()
	result, err := solver.Respond(t.Context(), &pb.RespondRequest{Instance: instance, Stages: stages, Threads: 1})
	require.NoError(t, err)
	return evaluated(t, instance, result.Plan)
}

func TestAStageOnDeliverablesListsTheWorkThatFixesItsAmount(t *testing.T) {
	instance := parseInstance(t, house)
	// The second stage falls due first, but the first pays for the digging.
	e := responded(t, instance, &pb.Stage{Packages: []string{"G"}, Activities: []string{"a"}}, &pb.Stage{Activities: []string{"b"}})
	requireExhibitAddsUp(t, instance, e)
	var lines []string
	for _, l := range e.Exhibit {
		lines = append(lines, fmt.Sprint(l.NamedPackages, l.NamedActivities, l.Activities, l.WorkValue, " ", l.Condition))
	}
	assert.Equal(t, []string{
		"[] [b] [b] 300 Completion of “Fab” (b) in “Block B / Steel”.",
		"[G] [a] [dig pour a] 400 Completion of package “Ground” (2 activities); and “Fab” (a) in “Block A / Steel”.",
		"[] [] [roof] 300 Completion of all the work.",
	}, lines)
}

func TestADraftKeepsItsTypedConditionAndPaysForWorkInTheOrderOfItsPayments(t *testing.T) {
	instance := parseInstance(t, house)
	instance.Terms.Basis = pb.PaymentBasis_PAYMENT_BASIS_MILESTONES
	instance.Terms.Milestones = []*pb.Milestone{
		{Packages: []string{"A"}, Amount: 55, Condition: "Steel is up"},
		{Events: []string{"dig.finish", "b.start"}, Amount: 11},
	}
	lines := responded(t, instance).Exhibit
	assert.Equal(t, "Completion of activity dig in “Ground”; and the start of “Fab” (b) in “Block B / Steel”.", lines[0].Condition)
	assert.Equal(t, []string{"dig"}, lines[0].NamedActivities)
	assert.Equal(t, "Steel is up", lines[1].TypedCondition)
	assert.Equal(t, []string{"pour", "a"}, lines[1].Activities)
}

func TestADraftOfLongCutsKeepsTheirWordsAndWork(t *testing.T) {
	instance := &pb.Instance{Terms: &pb.Terms{Basis: pb.PaymentBasis_PAYMENT_BASIS_STAGES, Payments: 3, PaymentRatio: 0.9, Deadline: 99}}
	for i := range int32(30) {
		instance.Activities = append(instance.Activities, &pb.Activity{Id: fmt.Sprint(i), EarnedValue: 7, Modes: []*pb.Mode{{Duration: i + 1}}})
	}
	plan := anyPlan(instance, rand.New(rand.NewPCG(1, 1)), "9.finish", "19.finish", "end")
	staged := evaluated(t, instance, plan).Exhibit
	assert.Equal(t, "Completion of all earlier stages, and of this stage's 10 activities, including activity 19, activity 18 and activity 17.", staged[1].Condition)
	for k, line := range evaluated(t, asDraft(instance, staged), plan).Exhibit {
		assert.Equal(t, staged[k].Condition, line.Condition)
		assert.Equal(t, staged[k].Activities, line.Activities)
	}
}
