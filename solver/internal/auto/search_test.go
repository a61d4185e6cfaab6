package auto

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/generate"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/tuning"
)

var basesOfEvents = []pb.PaymentBasis{pb.PaymentBasis_PAYMENT_BASIS_EARNED_VALUE, pb.PaymentBasis_PAYMENT_BASIS_STAGES}

func never() bool { return false }

// draw returns a generated project without a floor, after a change to its terms.
func draw(t *testing.T, recipe generate.Project, change func(terms *pb.Terms, price float64)) *network.Network {
	instance, err := recipe.Instance()
	require.NoError(t, err)
	price := 0.0
	for _, a := range instance.Activities {
		price += a.EarnedValue
	}
	instance.Terms.ContractorFloor = nil
	change(instance.Terms, price)
	var faults network.Violations
	net := network.Build(instance, &faults)
	require.Empty(t, faults.List)
	return net
}

func solve(t *testing.T, net *network.Network, iterations int64, parameters *tuning.Parameters) (control.State, Outcome) {
	limits := control.Unlimited
	limits.Iterations = iterations
	ctl := control.New(limits, control.State{})
	ctl.Start(nil)
	outcome, err := Solve(Config{Net: net, Control: ctl, Seed: 1, Threads: 1, Feasible: net.FindFastest(never).Schedule, Tuning: parameters})
	require.NoError(t, err)
	state, _ := ctl.Finish()
	return state, outcome
}

// bestOfAll answers every payment set. It returns -Inf if none is acceptable.
func bestOfAll(t *testing.T, net *network.Network) float64 {
	solver, start := contractor.NewProblem(net).NewSolver(never), net.FindFastest(never).Schedule
	best := math.Inf(-1)
	var extend func(set network.Set, events []int32)
	extend = func(set network.Set, events []int32) {
		if len(set) < net.Payments-1 {
			for i, event := range events {
				extend(set.With(event), events[i+1:])
			}
			return
		}
		plan := solver.Respond(set, start, 1e9, 0)
		require.True(t, plan.Proven)
		if net.Accepts(&plan) {
			best = max(best, plan.Client)
		}
	}
	extend(nil, net.Payable)
	return best
}

// smallGame has rules on size and spacing that often bind, and often cannot be kept.
func smallGame(t *testing.T, basis pb.PaymentBasis, seed int64) *network.Network {
	random := rand.New(rand.NewPCG(uint64(seed), 7))
	recipe := generate.Project{Activities: 8, Modes: 1 + int(seed%2), Payments: 3 + random.IntN(2), Periods: 30, Seed: seed}
	return draw(t, recipe, func(terms *pb.Terms, price float64) {
		terms.Basis = basis
		terms.MaxPayment = new(price * (0.25 + 0.3*random.Float64()))
		terms.MaxFinalPayment = new(price * (0.2 + 0.4*random.Float64()))
		terms.MinPaymentGap = new(random.Int32N(5))
		if seed%3 == 0 {
			terms.MinPayment = new(price * 0.2 * random.Float64())
		}
	})
}

func requireProves(t *testing.T, net *network.Network, want float64, parameters *tuning.Parameters) {
	state, outcome := solve(t, net, 1e6, parameters)
	require.True(t, outcome.Proven)
	if math.IsInf(want, -1) {
		require.Nil(t, state.Best)
		require.NotNil(t, state.Closest)
		return
	}
	require.NotNil(t, state.Best)
	require.InDelta(t, want, state.Best.Client, 2*net.Margin())
	require.GreaterOrEqual(t, *state.ClientBound, want-net.Margin())
}

func TestProofsUnderRulesOnSizeAndSpacingEqualTheBestOfAllSets(t *testing.T) {
	games := int64(40)
	if testing.Short() {
		games = 16
	}
	for _, basis := range basesOfEvents {
		kept, bySizeAlone := 0, 0
		for seed := range games {
			net := smallGame(t, basis, seed)
			want := bestOfAll(t, net)
			requireProves(t, net, want, nil)
			if !math.IsInf(want, -1) {
				kept++
			} else if net.StageSizesOutOfReach() {
				bySizeAlone++
			}
		}
		require.InEpsilon(t, games/2, kept, 0.75, "both outcomes must occur on %v", basis)
		require.Equal(t, basis == pb.PaymentBasis_PAYMENT_BASIS_STAGES, bySizeAlone > 0)
	}
}

func TestNoDeviceChangesWhatIsProven(t *testing.T) {
	for seed := range int64(8) {
		net := smallGame(t, basesOfEvents[seed/4], seed)
		want := bestOfAll(t, net)
		for _, switchOff := range tuning.SwitchOff {
			parameters := tuning.Default()
			parameters.Proof.FewSets = 0 // so that the walks get their turn
			parameters.Rounds.VerifyPerVariable = 1
			parameters.Rounds.LeastVerify = 1e5
			switchOff(parameters)
			requireProves(t, net, want, parameters)
		}
	}
}

func TestTheWalksReachRulesThatTheClientsFavouriteMisses(t *testing.T) {
	if testing.Short() {
		t.Skip("it searches a project of 60 activities four times")
	}
	recipe := generate.Project{Activities: 60, Modes: 1, Payments: 8, Periods: 240, Seed: 1}
	for _, basis := range basesOfEvents {
		free := draw(t, recipe, func(terms *pb.Terms, _ float64) { terms.Basis = basis })
		ruled := draw(t, recipe, func(terms *pb.Terms, price float64) {
			terms.Basis = basis
			terms.MaxPayment = new(0.25 * price)
			terms.MaxFinalPayment = new(0.2 * price)
			terms.MinPaymentGap = new(int32(10))
		})
		favourite, _ := solve(t, free, 100, nil)
		require.Positive(t, ruled.NewPlan(favourite.Best.Set, favourite.Best.Schedule).Shortfall)
		found, _ := solve(t, ruled, 200, nil)
		require.NotNil(t, found.Best, basis)
		require.Empty(t, ruled.NewLedger(found.Best.Set, found.Best.Schedule).Judge().Misses)
	}
}
