package wording

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func parse[M proto.Message](t *testing.T, message M, text string) M {
	t.Helper()
	require.NoError(t, protojson.Unmarshal([]byte(text), message))
	return message
}

func shed(t *testing.T, terms string) *pb.Instance {
	return parse(t, &pb.Instance{}, `{"currency": "€", "calendar": {"startDate": "2027-03-01"}, "terms": {`+terms+`},
		"activities": [{"id": "W", "name": "Walls", "earnedValue": 1000000, "earliestStart": 5, "latestFinish": 10}]}`)
}

func TestNumbersHaveSeparatorsAndNoNegativeZero(t *testing.T) {
	for x, want := range map[float64]string{0: "0.00", -0.001: "0.00", 999.999: "1,000.00", -1234567.891: "-1,234,567.89", math.Inf(1): "+Inf"} {
		assert.Equal(t, want, Amount(x))
	}
	for x, want := range map[float64]string{0: "0%", 1 - 0.9: "10%", 0.0005: "0.05%", 0.00012345: "0.0123%", 1.5: "150%"} {
		assert.Equal(t, want, Percent(x))
	}
	assert.Equal(t, "-USD 5.00", For(&pb.Instance{Currency: "USD"}).Money(-5))
	assert.Equal(t, "2,000 activities", Count(2000, "activity"))
	assert.Equal(t, "a, b and 2 more", List([]string{"a", "b", "c", "d"}, 2))
}

func TestLengthsOfTimeAreAlsoGivenByTheCalendar(t *testing.T) {
	for n, want := range map[int32]string{
		1: "1 working day", 20: "20 working days (4 weeks)", 32: "32 working days (about 45 days)", 65: "65 working days (3 months)",
		261: "261 working days (12 months)", 207: "207 working days (about 9.5 months)",
	} {
		assert.Equal(t, want, For(shed(t, "")).Length(n))
	}
	assert.Equal(t, "20 periods", For(nil).Length(20))
	assert.Equal(t, "160 working hours (4 weeks)", For(&pb.Instance{Calendar: &pb.Calendar{Period: pb.PeriodUnit_PERIOD_UNIT_HOUR}}).Length(160))
}

func TestAYearlyRateComesBackAsItWasGiven(t *testing.T) {
	for _, calendar := range []*pb.Calendar{nil, {WorkingWeekdays: []int32{1, 2, 3, 4, 5, 6}}, {Period: pb.PeriodUnit_PERIOD_UNIT_HOUR, HoursPerDay: 7.5}} {
		assert.Equal(t, "8.125% a year", For(&pb.Instance{Calendar: calendar}).Rate(PeriodRate(calendar, 0.08125)))
	}
	assert.InDelta(t, 0.000295, PeriodRate(nil, 0.08), 1e-7)
	assert.Equal(t, "0.5% a period", For(nil).Rate(0.005))
	assert.Equal(t, "4,000% a working day", For(shed(t, "")).Rate(40))
}

func TestEveryFieldOfTermsIsListedWhenInForce(t *testing.T) {
	listed := map[string]string{}
	for _, terms := range []string{
		`"basis": "PAYMENT_BASIS_MILESTONES", "milestones": [{}, {}]`,
		`"basis": "PAYMENT_BASIS_DELIVERABLES", "maxDeliverables": 3, "payableDeliverables": {"activities": ["W"]},
		"minPaymentGap": 20, "maxPayment": 350000, "maxFinalPayment": 200000`,
		`"basis": "PAYMENT_BASIS_MEASURED_WORK", "valuationTimes": [23, 45], "deadline": 40, "spreadCosts": true`,
		`"basis": "PAYMENT_BASIS_STAGES", "payments": 4, "paymentRatio": 0.95, "discountRate": 0.000295, "clientReturn": 1500000, "deadline": 10,
		"contractorFloor": 0, "payableEvents": ["W.finish"], "contractorDiscountRate": 0, "paymentDelay": 20, "advanceRatio": 0.1,
		"defectsShare": 0.5, "defectsPeriod": 261, "targetFinish": 5, "damagesPerPeriod": 500, "damagesCap": 100000, "bonusPerPeriod": 100,
		"overheadPerPeriod": 1000, "minPayment": 10000, "maxPaymentGap": 65, "fundingLimit": 200000`,
	} {
		for _, term := range Terms(shed(t, terms)) {
			listed[term.GetField()] = term.GetLabel() + ": " + term.GetValue()
		}
	}
	fields := (&pb.Terms{}).ProtoReflect().Descriptor().Fields()
	for i := range fields.Len() {
		assert.Contains(t, listed, string(fields.Get(i).Name()), "Terms must word every field")
	}
	assert.Len(t, listed, fields.Len())
	for field, want := range map[string]string{
		"discount_rate": "Client's discount rate: 8% a year", "deadline": "Deadline: 12 Mar 2027 (10 working days)",
		"advance_ratio": "Advance: €100,000 (10% of the price)", "payment_ratio": "Retention: 5%",
		"valuation_times": "Valuations: Monthly, at month ends", "contractor_floor": "Contractor's floor: €0.00",
	} {
		assert.Equal(t, want, listed[field])
	}
}

func TestTermsThatAreNotInForceAreLeftOut(t *testing.T) {
	var fields []string
	for _, term := range Terms(shed(t, `"paymentRatio": 1, "defectsShare": 0.5, "damagesCap": 5`)) {
		fields = append(fields, term.GetField())
	}
	assert.Equal(t, []string{"basis", "payments", "payment_ratio", "deadline", "discount_rate", "client_return", "cost_share_at_start"}, fields)
}

func text(v *pb.Verdict) string {
	return strings.Join(slices.Concat([]string{v.GetTone().String(), v.GetHeadline()}, v.GetSentences(), v.GetAdvice()), " | ")
}

func TestEveryStatusHasAVerdict(t *testing.T) {
	const (
		draft   = `"basis": "PAYMENT_BASIS_MILESTONES"`
		closest = `"closestPlan": {"ruleMisses": [{"rule": "RULE_MAX_PAYMENT_GAP", "limit": 20, "actual": 26},
			{"rule": "RULE_FUNDING_LIMIT", "limit": 200000, "actual": 200000.25}]}`
		uneven = `"plan": {"longestGap": 90, "payments": [{}, {"time": 5, "amount": 1}, {"time": 10, "amount": 1}, {"time": 100}]}`
	)
	for _, test := range []struct{ terms, result, want string }{
		{`"basis": "PAYMENT_BASIS_STAGES"`, `"status": 1, "plan": {"responseProven": true}`, "TONE_GOOD | Proven best for the client | No other choice of stages"},
		{draft, `"status": 1, "plan": {"responseProven": true}`, "TONE_GOOD | The contractor's response is proven"},
		{draft, `"status": 2, "plan": {}`, "TONE_CAUTION | A valid plan, with an unproven response"},
		{"", `"status": 1, "plan": {"contractorBound": 5}`, "not proven best | The contractor may have a better schedule, worth at most €5.00"},
		{"", `"status": 2, "stopReason": 3, "clientBound": 1600000, "plan": {}`, "time limit. | No plan can give the client more than €1,600,000."},
		{"", `"status": 2, "plan": {}, "trueResponse": {"clientNpv": 1, "contractorNpv": 2}`, "the contractor gets €2.00, which leaves the client €1.00."},
		{"", `"status": 2, "plan": {"ruleMisses": [{"rule": 2, "limit": 500, "actual": 100}]}`, "rules | A payment of €100.00 is below the least payment of €500.00 by €400.00."},
		{"", `"status": 3, "stopReason": 5`, "TONE_BAD | No plan found | The search was cancelled. | A plan may still exist."},
		{`"deadline": 5`, `"status": 4, "fastestDuration": 10`, "takes 10 working days, and ends on 12 Mar 2027. | The earliest deadline that can be met is --deadline 2027-03-12."},
		{"", `"status": 4, "activityAtFault": "W"`, "“Walls” (W) cannot be kept: it must start no sooner than 8 Mar 2027 and finish by 12 Mar 2027."},
		{`"contractorFloor": 9`, `"status": 5, "highestContractorNpv": 7`, "found is €7.00, against a floor of €9.00."},
		{"", `"status": 6,` + closest, "In the closest plan found, a wait of 26 working days for a payment is above the longest gap of 20 by 6. | " +
			"Also, the contractor's peak funding of €200,000.25 is above the funding limit of €200,000.00 by €0.25."},
		{draft, `"status": 6,` + closest, "These payments do not pass the rules"},
		{`"discountRate": 0.01`, uneven, "1 of the 4 payments is empty; --min-payment prevents that. | The contractor goes unpaid for 90 working days (18 weeks); --max-gap prevents that."},
		{draft, `"plan": {"payments": [{"name": "Slab", "time": 5, "amount": 9, "paidAhead": 50000}, {"time": 10}]}`,
			"By 5 Mar 2027, with “Slab”, the draft has paid €50,000.00 (5% of the price) ahead of the work done"},
	} {
		assert.Contains(t, text(Verdict(shed(t, test.terms), parse(t, &pb.Result{}, "{"+test.result+"}"))), test.want)
	}
	ruled := shed(t, `"minPayment": 0, "maxPaymentGap": 100`)
	assert.Empty(t, Verdict(ruled, parse(t, &pb.Result{}, "{"+uneven+"}")).GetAdvice())
	assert.Equal(t, "No plan found", Verdict(nil, nil).GetHeadline())
}

func TestOnlyATiedResultGetsAClaim(t *testing.T) {
	for _, claim := range []string{
		`{"status": 1, "plan": {"responseProven": true}}`, `{"status": 2, "clientBound": 777, "plan": {"contractorBound": 777}}`, `{"status": 5}`,
	} {
		result := parse(t, &pb.Result{}, claim)
		for tie := Tied; tie <= OtherFigures; tie++ {
			words := text(Judge(shed(t, ""), result, tie, &pb.Evaluation{Plan: result.GetPlan()}))
			claims := strings.Contains(strings.ReplaceAll(strings.ToLower(words), "not proven", ""), "proven") || strings.Contains(words, "777")
			assert.Equal(t, tie == Tied, claims, words)
		}
	}
}
