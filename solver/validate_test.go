package solver_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

const shed = `{
  "activities": [
    {"id": "dig", "earnedValue": 12, "modes": [{"duration": 2, "cost": 10}]},
    {"id": "pour", "earnedValue": 25, "modes": [{"duration": 3, "cost": 20}], "predecessors": [{"activity": "dig"}]},
    {"id": "build", "earnedValue": 40, "modes": [{"duration": 5, "cost": 30}, {"duration": 4, "cost": 33}], "predecessors": [{"activity": "pour"}]}
  ],
  "terms": {"payments": 2, "paymentRatio": 0.9, "discountRate": 0.01, "clientReturn": 120, "deadline": 10}
}`

func TestEachFaultIsNamedByFieldAndCause(t *testing.T) {
	type edit = func(*pb.Instance)
	precedence := []struct {
		field, cause string
		edit         edit
	}{
		{"activities", "no activities", func(i *pb.Instance) { i.Activities = nil }},
		{"activities", "20001 activities", func(i *pb.Instance) { i.Activities = slices.Repeat(i.Activities[:1], 20_001) }},
		{"activities", "200002 links", func(i *pb.Instance) {
			i.Activities[1].Predecessors = slices.Repeat(i.Activities[1].Predecessors, 200_001)
		}},
		{"activities[0].id", "needs an id", func(i *pb.Instance) { i.Activities[0].Id = "" }},
		{"activities[2].id", `"dig" is repeated`, func(i *pb.Instance) { i.Activities[2].Id = "dig" }},
		{"activities[0].modes", `"dig" has no modes`, func(i *pb.Instance) { i.Activities[0].Modes = nil }},
		{"activities[0].modes", "33 modes", func(i *pb.Instance) { i.Activities[0].Modes = slices.Repeat(i.Activities[0].Modes, 33) }},
		{"activities[2].modes[1].cost", "NaN", func(i *pb.Instance) { i.Activities[2].Modes[1].Cost = math.NaN() }},
		{"activities[2].modes[0].duration", "negative", func(i *pb.Instance) { i.Activities[2].Modes[0].Duration = -1 }},
		{"activities[1].earned_value", "+Inf", func(i *pb.Instance) { i.Activities[1].EarnedValue = math.Inf(1) }},
		{"activities[1].predecessors[0].activity", `unknown predecessor "dug"`, func(i *pb.Instance) { i.Activities[1].Predecessors[0].Activity = "dug" }},
		{"activities[1].predecessors[0].type", "unknown type", func(i *pb.Instance) { i.Activities[1].Predecessors[0].Type = 9 }},
		{"activities[1].predecessors", `"dig" → "pour" → "build" → "dig"`, func(i *pb.Instance) { i.Activities[0].Predecessors = []*pb.Link{{Activity: "build"}} }},
		{"activities[1].predecessors", "one form only", func(i *pb.Instance) { i.Activities[0].StartEvent, i.Activities[0].EndEvent = "1", "2" }},
		{"terms", "no terms", func(i *pb.Instance) { i.Terms = nil }},
		{"terms.payments", "from 1 to 500", func(i *pb.Instance) { i.Terms.Payments = 0 }},
		{"terms.payments", "only 4", func(i *pb.Instance) { i.Terms.Payments = 5 }},
		{"terms.payment_ratio", "from 0 to 1", func(i *pb.Instance) { i.Terms.PaymentRatio = 90 }},
		{"terms.cost_share_at_start", "NaN", func(i *pb.Instance) { i.Terms.CostShareAtStart = new(math.NaN()) }},
		{"terms.client_return", "negative", func(i *pb.Instance) { i.Terms.ClientReturn = -1 }},
		{"terms.contractor_floor", "finite", func(i *pb.Instance) { i.Terms.ContractorFloor = new(math.Inf(-1)) }},
		{"terms.deadline", "100000", func(i *pb.Instance) { i.Terms.Deadline, i.Terms.DiscountRate = 100_001, 0 }},
		{"terms.discount_rate", "rate × deadline is 80", func(i *pb.Instance) { i.Terms.DiscountRate = 8 }},
		{"terms.payable_events[0]", `did you mean "dig.finish"`, func(i *pb.Instance) { i.Terms.PayableEvents = []string{"dig"} }},
		{"terms.payable_events[1]", "repeated", func(i *pb.Instance) { i.Terms.PayableEvents = []string{"dig.start", "dig.start"} }},
		{"calendar.start_date", "YYYY-MM-DD", func(i *pb.Instance) { i.Calendar = &pb.Calendar{StartDate: "1/2/2027"} }},
	}
	for _, c := range precedence {
		instance := parseInstance(t, shed)
		c.edit(instance)
		require.Contains(t, violations(t, solver.Validate(instance))["instance."+c.field], c.cause)
	}

	for cause, arc := range map[string][2]string{
		`no activity enters "1", "x"`:  {"x", "2"},
		`no activity leaves "15", "x"`: {"2", "x"},
		`"2" → "3" → "2"`:              {"3", "2"},
		`"3" → "3"`:                    {"3", "3"},
	} {
		instance := paperExample(t)
		instance.Activities = append(instance.Activities, &pb.Activity{Id: "new", StartEvent: arc[0], EndEvent: arc[1], Modes: []*pb.Mode{{}}})
		require.Contains(t, violations(t, solver.Validate(instance))["instance.activities"], cause)
	}
}

func TestAllFaultsComeAtOnce(t *testing.T) {
	instance := parseInstance(t, shed)
	instance.Activities[0].Modes, instance.Activities[0].Predecessors, instance.Terms.Payments = nil, []*pb.Link{{Activity: "dig"}}, 9
	options := &pb.SolveOptions{Algorithm: 99, Threads: -1, Budget: &pb.Budget{Iterations: new(int32(-1)), TimeLimit: durationpb.New(-time.Second), NoImprovement: new(int32(0))}}
	_, err := solver.Solve(t.Context(), instance, options)
	require.Len(t, violations(t, err), 8)
}

func TestALongListOfFaultsStillFitsATrailer(t *testing.T) {
	instance := parseInstance(t, shed)
	for i := range 5000 {
		instance.Activities = append(instance.Activities, &pb.Activity{Id: strings.Repeat("é", 300) + fmt.Sprint(i)})
	}
	answer := status.Convert(solver.Validate(instance))
	require.Equal(t, codes.InvalidArgument, answer.Code())
	require.Less(t, proto.Size(answer.Proto())*4/3+3*len(answer.Message()), 8000)
	listed := answer.Details()[0].(*errdetails.BadRequest).FieldViolations
	require.Contains(t, listed[len(listed)-1].Description, fmt.Sprint(5000-(len(listed)-1), " more violations"))
}

func TestRespondChecksItsPaymentEvents(t *testing.T) {
	for cause, events := range map[string][]string{
		"there is no event": {"nowhere"},
		"is repeated":       {"dig.finish", "dig.finish"},
		"is not payable":    {"dig.start"},
		"these events make": {"dig.finish", "pour.finish"},
	} {
		_, err := solver.Respond(t.Context(), &pb.RespondRequest{Instance: parseInstance(t, shed), PaymentEvents: events})
		require.ErrorContains(t, err, cause)
	}
}
