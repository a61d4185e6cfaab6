package reference

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/network"
)

func parse[M proto.Message](t *testing.T, message M, text string) M {
	t.Helper()
	require.NoError(t, protojson.Unmarshal([]byte(text), message))
	return message
}

func fastest(instance *pb.Instance) int32 {
	length, _ := Fastest(instance)
	return length
}

// chain has two activities in a row, and money halves every period.
func chain(t *testing.T) *pb.Instance {
	instance := parse(t, &pb.Instance{}, `{"activities": [
		{"id": "a", "startEvent": "1", "endEvent": "2", "earnedValue": 16, "modes": [{"duration": 1, "cost": 2}]},
		{"id": "b", "startEvent": "2", "endEvent": "3", "earnedValue": 16, "modes": [{"duration": 2, "cost": 2}, {"duration": 1, "cost": 4}]}],
		"terms": {"payments": 2, "paymentRatio": 0.5, "costShareAtStart": 1, "clientReturn": 64, "deadline": 3}}`)
	instance.Terms.DiscountRate = math.Ln2
	return instance
}

func TestAGameWorkedOnPaper(t *testing.T) {
	instance := chain(t)
	game := Play(instance)
	assert.EqualValues(t, 2, fastest(instance))
	assert.Len(t, game.schedules, 4)
	require.Len(t, game.Outcomes, 2)

	// Crashing b costs 2 + 4/2. It brings 32/4, or 8/2 + 24/4 with a payment at event 2.
	for event, want := range map[string][2]float64{"1": {8, 4}, "2": {6, 6}} {
		outcome := game.Respond([]string{event})
		assert.InDeltaSlice(t, want[:], []float64{outcome.Client, outcome.Contractor}, 1e-12)
	}
	assert.Len(t, game.Frontier(), 2)

	instance.Terms.ContractorFloor = new(6.0)
	best, _ := Play(instance).Best()
	assert.Equal(t, []string{"2", "3"}, best.Events)
	instance.Terms.ContractorFloor = new(6.1)
	assert.Equal(t, pb.Status_STATUS_FLOOR_INFEASIBLE, Play(instance).Status())
	instance.Terms.Deadline = 1
	assert.Equal(t, pb.Status_STATUS_DEADLINE_INFEASIBLE, Play(instance).Status())
}

func TestAnIndifferentContractorTakesTheClientsBest(t *testing.T) {
	instance := chain(t)
	instance.Activities[1].Modes[1].Cost = 10 // crashing now gains 4 and costs 4
	outcome := Play(instance).Respond([]string{"1"})
	assert.InDelta(t, 1, outcome.Contractor, 1e-12)
	assert.InDelta(t, 8, outcome.Client, 1e-12)

	instance.Terms.ClientReturn = 0
	assert.InDelta(t, -2*2, Play(instance).Respond([]string{"1"}).Client, 1e-12)
}

func TestCheckFindsEachKindOfFault(t *testing.T) {
	const valid = `{"clientNpv": 6, "contractorNpv": 6, "finish": 2, "peakFunding": 2, "longestGap": 1,
		"payments": [{"event": "2", "time": 1, "amount": 8, "arrivalTime": 1, "clientPresentValue": 4, "contractorPresentValue": 4},
			{"event": "3", "time": 2, "amount": 24, "arrivalTime": 2, "clientPresentValue": 6, "contractorPresentValue": 6}],
		"events": [{"id": "1"}, {"id": "2", "time": 1}, {"id": "3", "time": 2}],
		"activities": [{"id": "a", "mode": 1, "finish": 1}, {"id": "b", "mode": 2, "start": 1, "finish": 2}]}`
	require.NoError(t, Check(chain(t), parse(t, &pb.Plan{}, valid)))

	for message, spoil := range map[string]func(*pb.Terms, *pb.Plan){
		"repeated":                 func(_ *pb.Terms, p *pb.Plan) { p.Events[0].Id = "2" },
		"no mode 3":                func(_ *pb.Terms, p *pb.Plan) { p.Activities[1].Mode = 3 },
		"less than 2 periods":      func(_ *pb.Terms, p *pb.Plan) { p.Activities[1].Mode, p.Activities[1].Finish = 1, 3 },
		"payment 1 of 9":           func(_ *pb.Terms, p *pb.Plan) { p.Payments[0].Amount++ },
		"the client's NPV":         func(_ *pb.Terms, p *pb.Plan) { p.ClientNpv += 1e-4 },
		"the contractor's NPV":     func(_ *pb.Terms, p *pb.Plan) { p.ContractorNpv = math.NaN() },
		"deadline":                 func(terms *pb.Terms, _ *pb.Plan) { terms.Deadline = 1 },
		"needs 3 payments":         func(terms *pb.Terms, _ *pb.Plan) { terms.Payments = 3 },
		"not payable":              func(terms *pb.Terms, _ *pb.Plan) { terms.PayableEvents = []string{"1"} },
		"the peak funding":         func(_ *pb.Terms, p *pb.Plan) { p.PeakFunding++ },
		"the arrival of payment 1": func(terms *pb.Terms, _ *pb.Plan) { terms.PaymentDelay = 1 },
		"RULE_MIN_PAYMENT":         func(terms *pb.Terms, _ *pb.Plan) { terms.MinPayment = new(8.1) },
		"RULE_MAX_PAYMENT_GAP":     func(terms *pb.Terms, _ *pb.Plan) { terms.MaxPaymentGap = new(int32(0)) },
		"RULE_FUNDING_LIMIT":       func(terms *pb.Terms, _ *pb.Plan) { terms.FundingLimit = new(1.9) },
		"the plan lists":           func(_ *pb.Terms, p *pb.Plan) { p.RuleMisses = []*pb.RuleMiss{{Rule: pb.Rule_RULE_MIN_PAYMENT}} },
		"RULE_CONTRACTOR_FLOOR":    func(terms *pb.Terms, _ *pb.Plan) { terms.ContractorFloor = new(7.0) },
	} {
		instance, plan := chain(t), parse(t, &pb.Plan{}, valid)
		spoil(instance.Terms, plan)
		assert.ErrorContains(t, Check(instance, plan), message)
	}
}

func TestTinyInstancesAreValidAndCoverTheEdgeCases(t *testing.T) { requireTraits(t, 400, Tiny, traits) }

func requireTraits(t *testing.T, count int64, draw func(int64) *pb.Instance, traits func(*pb.Instance) map[string]bool) {
	counts := map[string]int{}
	for seed := range count {
		instance := draw(seed)
		var faults network.Violations
		require.NotNil(t, network.Build(instance, &faults), "%v: %v", instance, faults.List)
		for trait, has := range traits(instance) {
			if counts[trait] += 0; has {
				counts[trait]++
			}
		}
	}
	for trait, count := range counts {
		assert.GreaterOrEqual(t, count, 10, trait)
	}
}

func traits(instance *pb.Instance) map[string]bool {
	game, terms := Play(instance), instance.Terms
	hasty := proto.CloneOf(instance)
	var links []*pb.Link
	var modes []*pb.Mode
	for _, a := range hasty.Activities {
		links, modes = append(links, a.Predecessors...), append(modes, a.Modes...)
		a.Modes = []*pb.Mode{slices.MinFunc(a.Modes, func(a, b *pb.Mode) int { return int(a.Duration - b.Duration) })}
	}
	found := map[string]bool{
		"no discounting":      terms.DiscountRate == 0,
		"all retained":        terms.PaymentRatio == 0,
		"none retained":       terms.PaymentRatio == 1,
		"cost at the start":   terms.GetCostShareAtStart() == 1,
		"cost at the end":     terms.CostShareAtStart != nil && terms.GetCostShareAtStart() == 0,
		"payable events":      len(terms.PayableEvents) > 0,
		"no price":            game.project.price == 0,
		"zero duration":       slices.ContainsFunc(modes, func(m *pb.Mode) bool { return m.Duration == 0 }),
		"zero cost":           slices.ContainsFunc(modes, func(m *pb.Mode) bool { return m.Cost == 0 }),
		"negative lag":        slices.ContainsFunc(links, func(l *pb.Link) bool { return l.Lag < 0 }),
		"haste makes longer":  fastest(hasty) > fastest(instance),
		"deadline infeasible": game.Status() == pb.Status_STATUS_DEADLINE_INFEASIBLE,
		"floor infeasible":    game.Status() == pb.Status_STATUS_FLOOR_INFEASIBLE,
		"a real choice":       len(game.Frontier()) > 1,
	}
	for kind := range linkEnds {
		found[kind.String()] = slices.ContainsFunc(links, func(l *pb.Link) bool { return l.Type == kind })
	}
	return found
}

func BenchmarkDrawAndPlay(b *testing.B) {
	for name, draw := range map[string]func(int64) *pb.Instance{"tiny": Tiny, "small": Small, "contract": TinyContract, "long": Long} {
		b.Run(name, func(b *testing.B) {
			for seed := int64(0); b.Loop(); seed++ {
				Play(draw(seed))
			}
		})
	}
}
