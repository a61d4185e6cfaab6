package formats_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// eachDocument runs a test on each export that can be read back as a draft.
func eachDocument(t *testing.T, instance *pb.Instance, test func(t *testing.T, document []byte)) {
	result := searched(t, instance)
	for _, format := range []pb.ExportFormat{asCSV, asWorkbook} {
		for _, contractOnly := range []bool{false, true} {
			t.Run(fmt.Sprint(format, contractOnly), func(t *testing.T) {
				response, err := formats.Export(&pb.ExportPlanRequest{Instance: instance, Result: result, Format: format, ContractOnly: contractOnly})
				require.NoError(t, err)
				test(t, response.GetContent())
			})
		}
	}
}

// withCell changes what a document has under a heading, in the row of the payment with that title.
func withCell(t *testing.T, document []byte, title, heading string, change func(old string) any) []byte {
	locate := func(rows [][]string) (row, column int) {
		header := rows[slices.IndexFunc(rows, func(cells []string) bool { return slices.Contains(cells, "Kind") })]
		row = slices.IndexFunc(rows, func(cells []string) bool { return slices.Contains(cells, title) && slices.Contains(cells, "Interim") })
		return row, slices.Index(header, heading)
	}
	var out bytes.Buffer
	if !bytes.HasPrefix(document, []byte("PK")) {
		rows, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(document, []byte("\ufeff")))).ReadAll()
		require.NoError(t, err)
		row, column := locate(rows)
		rows[row][column] = fmt.Sprint(change(rows[row][column]))
		require.NoError(t, csv.NewWriter(&out).WriteAll(rows))
		return out.Bytes()
	}
	const sheet = "Payment schedule"
	book, err := excelize.OpenReader(bytes.NewReader(document))
	require.NoError(t, err)
	defer book.Close()
	rows, err := book.GetRows(sheet, excelize.Options{RawCellValue: true})
	require.NoError(t, err)
	row, column := locate(rows)
	cell, err := excelize.CoordinatesToCellName(column+1, row+1)
	require.NoError(t, err)
	require.NoError(t, book.SetCellValue(sheet, cell, change(rows[row][column])))
	require.NoError(t, book.Write(&out))
	return out.Bytes()
}

func assertSameDraft(t *testing.T, want, got []*pb.Milestone) {
	t.Helper()
	require.Len(t, got, len(want))
	for i, m := range want {
		assert.Equal(t, []string{m.GetName(), m.GetCondition()}, []string{got[i].GetName(), got[i].GetCondition()})
		assert.ElementsMatch(t, m.GetEvents(), got[i].GetEvents())
		assert.ElementsMatch(t, m.GetPackages(), got[i].GetPackages())
		assert.InDelta(t, m.GetAmount(), got[i].GetAmount(), 0.011)
	}
}

func TestAnExportedDraftReadsBackWithItsWordingEditedOrNot(t *testing.T) {
	// The second payment falls due first, and the third with the final one.
	terms := draftTable("Stage,Activities,Amount,Condition\nDeposit,,10%,\n=Shell up,Shell,90000,\"Dry inside,\nand certified\"\n" +
		"Base,Groundworks;A30,30000,\nKeys,A60,20000,-5 snags or fewer")
	terms.StartDate = "2027-03-01"
	instance := imported(t, cottage, terms).GetInstance()
	readBack := func(t *testing.T, document []byte) *pb.Terms {
		return imported(t, cottage, &pb.ContractTerms{MilestoneTable: document}).GetInstance().GetTerms()
	}
	eachDocument(t, instance, func(t *testing.T, document []byte) {
		want := proto.CloneOf(instance.GetTerms()).GetMilestones()
		got := readBack(t, document)
		assertSameDraft(t, want, got.GetMilestones())
		assert.InDelta(t, 0.1, got.GetAdvanceRatio(), 1e-12)

		document = withCell(t, document, "Base", "What must be complete", func(old string) any { return "Slab tested. " + old })
		document = withCell(t, document, "Base", "Amount", func(string) any { return 45000 })
		want[1].Condition, want[1].Amount = "Slab tested.", 45000
		assertSameDraft(t, want, readBack(t, document).GetMilestones())

		// Once the final payment is used up, the one that falls due with it gives way.
		document = withCell(t, document, "Base", "Amount", func(string) any { return 80000 })
		want[1].Amount = 80000
		assertSameDraft(t, want[:2], readBack(t, document).GetMilestones())

		document = withCell(t, document, "Base", "Amount", func(string) any { return 95000 })
		assert.Contains(t, refusal(t, cottage, &pb.ContractTerms{MilestoneTable: document}), "the final payment cannot give up that much")
	})
}

func TestStagesOnDeliverablesReadBackWithTheirTitlesAndPackages(t *testing.T) {
	instance := imported(t, cottage, &pb.ContractTerms{Basis: pb.PaymentBasis_PAYMENT_BASIS_DELIVERABLES, Payments: new(int32(3)), PayAt: []string{"packages"}}).GetInstance()
	var want []*pb.Milestone
	for _, stage := range searched(t, instance).GetPlan().GetStages() {
		require.NotEmpty(t, stage.GetPackages())
		want = append(want, &pb.Milestone{Name: stage.GetName(), Packages: stage.GetPackages(), Amount: stage.GetAmount()})
	}
	require.Len(t, want, 2)
	eachDocument(t, instance, func(t *testing.T, document []byte) {
		response := imported(t, cottage, &pb.ContractTerms{MilestoneTable: document})
		assertSameDraft(t, want, response.GetInstance().GetTerms().GetMilestones())
		assert.Equal(t, map[string]int{"summary_rows": 3}, warnings(response))
	})
}

func TestAnyIDReadsBackFromItsCellOrFromTheAnnex(t *testing.T) {
	odd := []string{"\u202e2020", "2020", "a\x07b", " x ", "x", "X", "بناء", "a;b", `q"`, "1,2", "=1+1", "'7", "-", "Total", "line\nbreak", "007", "7", "<U+0041>", "see Annex"}
	for _, copies := range []int{0, 1500} {
		ids := slices.Clone(odd)
		for i := range copies {
			ids = append(ids, strings.Repeat("A", 20)+strconv.Itoa(i))
		}
		instance := &pb.Instance{Terms: &pb.Terms{Basis: pb.PaymentBasis_PAYMENT_BASIS_MILESTONES, PaymentRatio: 0.9, Deadline: 5, DiscountRate: 0.001}}
		for _, id := range ids {
			instance.Activities = append(instance.Activities, &pb.Activity{Id: id, EarnedValue: 100, Modes: []*pb.Mode{{Duration: 1, Cost: 50}}})
		}
		for i, id := range odd {
			instance.Terms.Milestones = append(instance.Terms.Milestones, &pb.Milestone{Name: fmt.Sprint("Stage ", i), Events: []string{id + ".finish"}, Amount: 10})
		}
		for _, id := range ids[1:] {
			instance.Terms.Milestones[0].Events = append(instance.Terms.Milestones[0].Events, id+".finish")
		}
		schedule, err := protojson.Marshal(instance)
		require.NoError(t, err)
		eachDocument(t, instance, func(t *testing.T, document []byte) {
			got := imported(t, string(schedule), &pb.ContractTerms{MilestoneTable: document}).GetInstance().GetTerms()
			assertSameDraft(t, instance.GetTerms().GetMilestones(), got.GetMilestones())
		})
	}
}
