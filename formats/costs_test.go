package formats_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

const costless = "ID,Duration,Predecessors\nA,10,\nB,4,A\nC,0,B"

func TestAFileWithoutCostsWarnsUntilTheyAreSupplied(t *testing.T) {
	response := imported(t, costless)
	converted, err := protojson.Marshal(response.GetInstance())
	require.NoError(t, err)
	for _, content := range []string{costless, string(converted)} {
		assert.Equal(t, map[string]int{"no_costs": 3}, warnings(imported(t, content)))

		priced := imported(t, content, &pb.ImportOptions{ResourcePrices: map[string]float64{"day": 100}})
		assert.Equal(t, []string{"A 10/1000", "B 4/400 <A", "C 0/0 <B"}, outline(priced))
		assert.Equal(t, map[string]int{"daily_costs": 2}, warnings(priced))
		assert.EqualValues(t, 1610, priced.GetSummary().GetContractPrice())
		assert.EqualValues(t, 2415, priced.GetInstance().GetTerms().GetClientReturn())
	}
}

func TestACostTableSetsCostsValuesAndCrashModes(t *testing.T) {
	for _, costs := range []string{
		"ID;Cost;Earned value;Crash duration;Crash cost\na;1.000,50;1200;7;1100\nTotal;1.000,50",
		workbook(t, [][]any{{"Activity", "Cost", "Earned value", "Crash duration", "Crash cost"}, {"A", 1000.5, 1200, 7, 1100}, {"B"}}),
	} {
		response := imported(t, costless, &pb.ImportOptions{CostTable: []byte(costs)})
		assert.Equal(t, []string{"A 10/1000.5 7/1100", "B 4/0 <A", "C 0/0 <B"}, outline(response))
		assert.Equal(t, map[string]int{"missing_costs": 1}, warnings(response))
		assert.EqualValues(t, 1200, response.GetSummary().GetContractPrice())
	}
	assert.Equal(t, `options.cost_table: the cost table, row 2, column A ("ID"): the project has no activity "Z"`,
		refusal(t, costless, &pb.ImportOptions{CostTable: []byte("ID,Cost\nZ,5")}))
}

func TestResourcePricesReplaceThoseOfTheFile(t *testing.T) {
	road := imported(t, fixture(t, "depot.xer"), &pb.ImportOptions{Project: "ROAD", ResourcePrices: map[string]float64{"GC": 10}})
	assert.Equal(t, []string{"R100 2/160"}, outline(road))

	// 90 hours at 40 in place of 4,500, and the summary's own cost stays as it was.
	clinic := imported(t, fixture(t, "clinic.xml"), &pb.ImportOptions{ResourcePrices: map[string]float64{"mason": 40}})
	assert.Equal(t, []string{"3 6/19700 <1", "4 4/10400 <3"}, outline(clinic)[1:3])

	for want, prices := range map[string]map[string]float64{`no resource "Tiler"; it has "Mason"`: {"Tiler": 1}, "must be 0 or more": {"Mason": -1}} {
		assert.Contains(t, refusal(t, fixture(t, "clinic.xml"), &pb.ImportOptions{ResourcePrices: prices}), want)
	}
}
