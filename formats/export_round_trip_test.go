package formats_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

func TestRightToLeftTextIsIsolatedAndOddIDsReadBack(t *testing.T) {
	const oddID = "e\u202e1\x01"
	request := houseExport(t, `"Erect"`, `"\u202eعمود"`, `"Ground"`, `"أرض"`, `"erect"`, `"e\u202e1\u0001"`)
	report := string(fileOf(t, request, asReport))
	assert.NotContains(t, report, "\u202e")
	assert.Equal(t, strings.Count(report, "عمود"), strings.Count(report, "\u2068عمود\u2069"))
	assert.Equal(t, strings.Count(report, "أرض"), strings.Count(report, "\u2068أرض\u2069"))
	for _, format := range []pb.ExportFormat{asCSV, asWorkbook} {
		draft := imported(t, protojson.Format(request.Instance), &pb.ContractTerms{MilestoneTable: fileOf(t, request, format)})
		assert.Equal(t, []string{oddID + ".finish"}, draft.GetInstance().GetTerms().GetMilestones()[1].GetEvents(), format)
	}
	assert.Contains(t, outline(imported(t, string(fileOf(t, request, asXML)))), "roof 25/24244 <"+oddID)
}

func TestTheRoundTripKeepsTitlesPackagesAndATypedCondition(t *testing.T) {
	exhibitOf := func(request *pb.ExportPlanRequest) (lines []string) {
		evaluation, err := solver.EvaluateResult(request.Instance, request.Result)
		require.NoError(t, err)
		for _, l := range evaluation.GetExhibit() {
			lines = append(lines, fmt.Sprint(l.Name, l.Condition, l.TypedCondition, l.NamedPackages, l.Activities, l.Amount))
		}
		return lines
	}
	readBack := func(request *pb.ExportPlanRequest, format pb.ExportFormat) *pb.ExportPlanRequest {
		draft := imported(t, protojson.Format(request.Instance), &pb.ContractTerms{MilestoneTable: fileOf(t, request, format)}).GetInstance()
		return &pb.ExportPlanRequest{Instance: draft, Result: searched(t, draft)}
	}
	for _, format := range []pb.ExportFormat{asCSV, asWorkbook} {
		for _, contractOnly := range []bool{false, true} {
			request := houseExport(t)
			request.ContractOnly = contractOnly
			draft := readBack(request, format)
			assert.Equal(t, exhibitOf(request), exhibitOf(draft))
			draft.Instance.Terms.Milestones[0].Condition = "The engineer has passed the slab"
			draft.ContractOnly = contractOnly
			assert.Equal(t, exhibitOf(draft), exhibitOf(readBack(draft, format)))
		}
	}
}

func TestProjectXMLKeepsPackagesAndRanges(t *testing.T) {
	request := houseExport(t)
	again := imported(t, string(fileOf(t, request, asXML))).GetInstance()
	require.Len(t, again.GetPackages(), len(request.Instance.Packages))
	for i, pack := range request.Instance.Packages {
		assert.True(t, proto.Equal(pack, again.GetPackages()[i]), pack)
	}
	packageOf := map[string]string{}
	for _, a := range again.GetActivities() {
		packageOf[a.GetId()] = a.GetPackage()
	}
	for _, a := range request.Instance.Activities {
		assert.Equal(t, a.GetPackage(), packageOf[a.GetId()], a.GetId())
	}
	dig := again.GetActivities()[0].GetModes()[0]
	assert.Equal(t, []int32{12, 15, 25}, []int32{dig.GetShortest(), dig.GetDuration(), dig.GetLongest()})
}

func TestAComparisonsWinnerExportsAtItsOwnPrice(t *testing.T) {
	comparison, err := solver.Compare(t.Context(), &pb.CompareRequest{Instance: houseExport(t).Instance, Options: brief()})
	require.NoError(t, err)
	winner := &pb.ExportPlanRequest{Instance: comparison.GetContract(), Result: comparison.GetResult(), Comparison: comparison, Format: asWorkbook}
	assert.Contains(t, readable(t, winner), comparison.GetConclusion())
}
