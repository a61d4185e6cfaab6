package formats_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// payments writes a draft as "A10+A20=40000;A40=90000", with each package as its activities.
func payments(response *pb.ImportProjectResponse) string {
	instance := response.GetInstance()
	parents := make(map[string]string)
	for _, p := range instance.GetPackages() {
		parents[p.GetId()] = p.GetParent()
	}
	var all []string
	for _, m := range instance.GetTerms().GetMilestones() {
		var ids []string
		for _, a := range instance.GetActivities() {
			named := slices.Contains(m.GetEvents(), a.GetId()+".finish")
			for id := a.GetPackage(); id != ""; id = parents[id] {
				named = named || slices.Contains(m.GetPackages(), id)
			}
			if named {
				ids = append(ids, a.GetId())
			}
		}
		amount := fmt.Sprintf("%.10g", m.GetAmount())
		if m.GetFollowsWork() {
			amount = "work"
		}
		all = append(all, strings.Join(ids, "+")+"="+amount)
	}
	return strings.Join(all, ";")
}

func TestEachTypedFileGivesItsRightResult(t *testing.T) {
	rows := listedRows(t, "testdata/typed/EXPECTED.tsv")
	require.Len(t, rows, 33)
	for _, row := range rows {
		flag, attached, _ := strings.Cut(row["flags"], " ")
		t.Run(cmp.Or(attached, row["file"]), func(t *testing.T) {
			content, options, terms := fixture(t, "typed/"+row["file"]), &pb.ImportOptions{}, &pb.ContractTerms{}
			switch flag {
			case "--milestones":
				terms.MilestoneTable = []byte(fixture(t, "typed/"+attached))
			case "--costs":
				options.CostTable = []byte(fixture(t, "typed/"+attached))
			}
			if attached == "costs_sov.csv" {
				assert.Contains(t, refusal(t, content, options), "choose with --column costs.cost=C or --column costs.earned_value=C")
				options.Columns = map[string]string{"costs.cost": "C"}
			}
			response := imported(t, content, options, terms)
			summary, end := response.GetSummary(), int32(0)
			for _, times := range earliest(t, response.GetInstance()) {
				end = max(end, times[1])
			}
			assertListed(t, row, map[string]float64{"activities": float64(summary.GetActivities()), "total_cost": summary.GetTotalCost(), "periods": float64(end)})
			assert.Equal(t, cmp.Or(row["finish"], summary.GetFinishDate()), summary.GetFinishDate())
			assert.Equal(t, row["payments"], payments(response))
		})
	}
}
