package formats_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func instanceText(t *testing.T, response *pb.ImportProjectResponse) string {
	content, err := protojson.Marshal(response.GetInstance())
	require.NoError(t, err)
	return string(content)
}

func inForce(response *pb.ImportProjectResponse) map[string]string {
	values := make(map[string]string)
	for _, term := range response.GetTerms() {
		values[term.GetField()] = term.GetValue()
	}
	return values
}

func TestThePriceIsSharedToTheCentInProportion(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		table, costs, total := "ID,Duration,Cost", []float64(nil), 0.0
		for i := range 1 + random.IntN(40) {
			cost := float64(1 + random.IntN(90_000))
			table += fmt.Sprintf("\nA%d,5,%g", i, cost)
			costs, total = append(costs, cost), total+cost
		}
		wanted := 1 + random.Int64N(1e11)
		price, cents := float64(wanted)/100, int64(0)
		for i, a := range imported(t, table, &pb.ContractTerms{Price: &price}).GetInstance().GetActivities() {
			assert.InDelta(t, price*costs[i]/total, a.GetEarnedValue(), 0.0101)
			cents += int64(math.Round(100 * a.GetEarnedValue()))
		}
		assert.Equal(t, wanted, cents)
	}
}

func TestAPriceReplacesTheGuessedMarkup(t *testing.T) {
	const table = "ID,Duration,Cost\nA,5,600\nB,5,400"
	guessed := imported(t, table, &pb.ContractTerms{DamagesCap: "10%", Damages: "5"})
	assert.Equal(t, []string{"the markup was not given, and defaults to 15% on each activity's cost"}, notes(guessed)["default.markup"])

	priced := imported(t, instanceText(t, guessed), &pb.ContractTerms{Price: new(1200.0)})
	assert.NotContains(t, notes(priced), "default.markup")
	assert.InDelta(t, 1800, priced.GetInstance().GetTerms().GetClientReturn(), 0, "a guessed return follows the price")
	assert.InDelta(t, 120, priced.GetInstance().GetTerms().GetDamagesCap(), 1e-9, "and so does a share of it")
	assert.Empty(t, warnings(priced))

	assert.Contains(t, warnings(imported(t, table, &pb.ContractTerms{Price: new(9000.0)})), "doubtful_price")
	assert.Contains(t, refusal(t, table, &pb.ContractTerms{Price: new(1200.0), Markup: new(0.1)}), "not both")
	assert.Contains(t, refusal(t, table, &pb.ContractTerms{Price: new(0.0)}), "terms.price")
}

func TestAPriceGivesCostsToAFileWithout(t *testing.T) {
	response := imported(t, "ID,Duration,Predecessors\nA,30,\nB,10,A", &pb.ContractTerms{Price: new(1000.0), Markup: new(0.25)})
	assert.Equal(t, []string{"A 30/600", "B 10/200 <A"}, outline(response))
	assert.Equal(t, map[string]int{"costs_from_price": 2}, warnings(response))
}

func TestTermsKeepTheirWordsUntilTheirValueChanges(t *testing.T) {
	response := imported(t, chain, &pb.ContractTerms{
		PaymentDelay: "30d", Retention: new(0.03125), Damages: "700/w", Advance: "10%", StartDate: "2027-03-01", Deadline: "31 Oct 2027",
	})
	for field, want := range map[string]string{
		"payment_delay": "30 days", "payment_ratio": "3.125%", "damages_per_period": "700.00 a week",
		"advance_ratio": "10% of the price (10,000.00)", "deadline": "31 Oct 2027",
	} {
		assert.Equal(t, want, inForce(response)[field])
	}
	response.Instance.Terms.PaymentDelay = 10
	assert.Equal(t, "10 working days (2 weeks)", inForce(imported(t, instanceText(t, response)))["payment_delay"])
}

func TestADateMayBeWrittenAsItIsShown(t *testing.T) {
	want := termsOf(t, chain, &pb.ContractTerms{StartDate: "2014-06-02", Deadline: "2014-12-31", TargetFinish: "2014-11-03"})
	response := imported(t, chain, &pb.ContractTerms{StartDate: "2 June 2014", Deadline: "31 Dec 2014", TargetFinish: "03-nov-2014"})
	assert.EqualExportedValues(t, want, response.GetInstance().GetTerms())
	assert.Equal(t, "2014-06-02", response.GetInstance().GetCalendar().GetStartDate())
	assert.Contains(t, refusal(t, chain, &pb.ContractTerms{StartDate: "02/06/2014"}), "31 Dec 2027", "the day could be the month")
}

func TestASpreadIsAWordOrANumber(t *testing.T) {
	for given, want := range map[string]float64{"low": 0.2, "Usual": 0.35, "high": 0.6, "0": 0, "1,5": 1.5} {
		got := imported(t, chain, &pb.ContractTerms{Spread: given, Correlation: new(0.5)}).GetInstance().GetUncertainty()
		assert.EqualExportedValues(t, &pb.Uncertainty{Spread: &want, Correlation: new(0.5)}, got)
	}
	assert.Contains(t, refusal(t, chain, &pb.ContractTerms{Spread: "2.5"}), "terms.spread")
	assert.Contains(t, refusal(t, chain, &pb.ContractTerms{Correlation: new(1.5)}), "terms.correlation")
}
