package formats_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

// checkImport holds for any input: it is refused as bad input, or gives a
// response that can be sent and, unless it was JSON, a valid instance. The response
// is nil after a refusal.
func checkImport(t *testing.T, content string, settings ...any) *pb.ImportProjectResponse {
	response, err := formats.Import(request(content, settings...))
	if err != nil {
		require.IsType(t, &solver.ValidationError{}, err)
		return nil
	}
	_, err = proto.Marshal(response)
	require.NoError(t, err)
	if response.GetSummary().GetFormat() != "instance JSON" {
		require.NoError(t, solver.Validate(response.GetInstance()))
		require.LessOrEqual(t, response.GetSummary().GetActivities(), int32(20_000))
	}
	return response
}

func fuzzImport(f *testing.F, options *pb.ImportOptions, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		checkImport(t, content, options, &pb.ContractTerms{Markup: new(0.1)})
		checkImport(t, content, &pb.ImportOptions{Project: options.GetProject(), Remaining: true, IgnoreDates: len(content)%2 == 0})
	})
}

func FuzzCSV(f *testing.F) {
	fuzzImport(f, nil, fixture(f, "shed.csv"),
		"Name;WBS;Duración;Predecessors;Cost\nAll;1;9 días;;3,5\n  Dig;1.1;4,5 días;;1,5\n  Pour;1.2;1d 4h;2CC+1,5 días;2",
		"ID,Mode,From,To,Duration,Cost\nA,1,1,2,5,10\n,2,,,3,20",
		"Task,Start,Finish,Depends on,Labour cost,Plant cost ($k),% Complete\nDig,1/3/27,13/3/27,,5,1,50\n,,,\nPour,15/3/27,20/3/27,1,7,2,0",
		"ID,Parent,Duration,Predecessor details,Successors,Resource,Cost,Optimistic,Pessimistic,Package\nS,,,,,,,,,\nA,S,5,,B,Crew,5,4,+20%,X > Y\nA,S,5,,B,Mix,7\nB,S,2,A: SS 2\n,Discount,,,,,-1")
}

func FuzzXER(f *testing.F) {
	fuzzImport(f, depot, fixture(f, "depot.xer"), edited(f, progressed.xer(), "MILL", "DEPOT"))
}

func FuzzProjectXML(f *testing.F) { fuzzImport(f, nil, fixture(f, "clinic.xml"), underWay) }

func FuzzP6XML(f *testing.F) { fuzzImport(f, nil, fixture(f, "wharf.xml")) }

func FuzzPSPLIB(f *testing.F)    { fuzzImport(f, nil, fixture(f, "tiny.mm")) }
func FuzzPatterson(f *testing.F) { fuzzImport(f, nil, fixture(f, "tiny.rcp")) }
func FuzzJSON(f *testing.F)      { fuzzImport(f, nil, fixture(f, "kiosk.json")) }
func FuzzWorkbook(f *testing.F)  { fuzzImport(f, nil, workbook(f, workbookRows)) }

// FuzzWorksheet gets past the archive's checksums, which stop most of FuzzWorkbook's changes.
func FuzzWorksheet(f *testing.F) {
	blank := workbook(f, nil)
	f.Add(`<worksheet><sheetData><row r="1"><c r="A1" t="inlineStr"><is><t>Duration</t></is></c><c r="B1" t="str"><v>Cost</v></c></row>` +
		`<row r="2"><c r="A2" s="0"><v>1.5</v></c><c r="B2"><f>A2</f><v>2</v></c></row></sheetData><mergeCells><mergeCell ref="C1:C2"/></mergeCells></worksheet>`)
	f.Fuzz(func(t *testing.T, sheet string) { checkImport(t, withSheet(t, blank, sheet)) })
}

func FuzzCostTable(f *testing.F) {
	f.Add([]byte("ID,Cost,Earned value,Crash duration,Crash cost\nA,100,120,7,110"))
	f.Add([]byte("Item No.,Activity,Qty,Rate (£k)\n1,Slab,2,3\n2,Slab,1,(1)\n,Subtotal,,5\n3,Shell,1,9"))
	f.Fuzz(func(t *testing.T, costs []byte) {
		checkImport(t, costless, &pb.ImportOptions{CostTable: costs})
		checkImport(t, cottage, &pb.ImportOptions{CostTable: costs})
	})
}

// FuzzDraftTable also holds that a draft which is taken never pays more than the price.
func FuzzDraftTable(f *testing.F) {
	for _, seed := range []string{
		"Stage,Activities,Amount (£'000),Condition|Deposit,,5|Base,Groundworks,40,Tested|,A30 - Frame|Top,A40 to A50,work|Total,,45",
		"All sums in k€|No.;Hito;WBS;% acumulado|1;Losa;1.2;10,5|2;Cubierta;2;50|;Retención;;55",
		"ID,Payment,Task,Gross,Retention,Advance recovered|,,,£,%,£|1,One,\"Slab, a30\",4000,10,(5)",
		"Table,No.,Kind,Payment,What must be complete,Amount,Activity ids,Package ids,Standard wording,Order,Activity id,Required,Also required by|" +
			"Payment schedule,1,Interim,One,Dry x,5,\"see Annex, and earlier stages\",1,x,2|Annex,1,,,,,,,,,A30,yes,2; 3",
	} {
		f.Add([]byte(typed(seed)))
	}
	f.Add([]byte(fixture(f, "typed/draft_merged.xlsx")))
	f.Fuzz(func(t *testing.T, draft []byte) {
		response := checkImport(t, cottage, &pb.ContractTerms{MilestoneTable: draft})
		total := 0.0
		for _, m := range response.GetInstance().GetTerms().GetMilestones() {
			total += m.GetAmount()
		}
		require.LessOrEqual(t, total, response.GetSummary().GetContractPrice()+0.01)
	})
}

func FuzzDurationTable(f *testing.F) {
	for _, seed := range []string{
		"ID,Duration (days)|A20,15|A40,2 wks|Total,25",
		"Activity;Planned;Real|;d;h|Slab;10;120,5|Shell;5;5",
		"No.,Task ID,Actual start,Actual finish|1,a20,08/03/2027,26/03/2027",
	} {
		f.Add([]byte(typed(seed)))
	}
	f.Fuzz(func(t *testing.T, durations []byte) {
		response := checkImport(t, cottage, &pb.ImportOptions{DurationTable: durations}, &pb.ContractTerms{StartDate: "2027-03-01"})
		for id, periods := range response.GetDurations().GetPeriods() {
			require.Contains(t, []string{"A10", "A20", "A30", "A40", "A50", "A60"}, id)
			require.GreaterOrEqual(t, periods, int32(0))
		}
	})
}
