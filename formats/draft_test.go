package formats_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/xuri/excelize/v2"

	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

func draftTable(content string) *pb.ContractTerms {
	return &pb.ContractTerms{MilestoneTable: []byte(content)}
}

func milestones(terms *pb.Terms) (lines []string) {
	for _, m := range terms.GetMilestones() {
		lines = append(lines, fmt.Sprint(m.GetName(), " ", m.GetEvents(), " ", m.GetAmount()))
	}
	return lines
}

func TestADraftIsReadAsPeopleWriteIt(t *testing.T) {
	exhibit := [][]any{
		{"Payment schedule"}, {},
		{"No.", "Kind", "Payment", "What must be complete", "Amount", "Share", "Activity ids"},
		{nil, "Advance", "Advance", "Signing", 5000, 0.05},
		{1, "Interim", "Base", "A", 12500, 0.125, "A"},
		{2, "Interim", "Frame", "B and C", 40000, 0.4, "see Annex"},
		{3, "Final", "End", "All work", 42500, 0.425, "D"},
		{nil, nil, "Total", nil, 100000, 1},
	}
	withAnnex := func(book *excelize.File) error {
		_, err := book.NewSheet("Annex")
		for i, row := range [][]any{{"No.", "Activity id", "Name", "Required"}, {1, "D", "", "yes"}, {2, "A"}, {2, "B", "", "yes"}, {2, "C", "", "yes"}} {
			if err == nil {
				err = book.SetSheetRow("Annex", fmt.Sprint("A", i+1), &row)
			}
		}
		return err
	}
	named := func(book *excelize.File) error { return book.SetSheetName("Sheet1", "Payment schedule") }
	for _, terms := range []*pb.ContractTerms{
		{Milestones: []*pb.DraftPayment{{Name: "Base", Activities: []string{"A.finish"}, Amount: "12,500"}, {Name: "Frame", Activities: []string{"B", "C"}, Amount: "40%"}}},
		draftTable("name,activities,amount\nBase,A,12500\nFrame,B;C;B;C;B;C,40%"),
		draftTable("Our draft\n\nMilestone;Activity IDs;Amount (EUR)\nBase;A;12.500,00 €\nFrame;B, C;40.000\nTotal;;52.500"),
		draftTable("Payment\tTasks\tShare\nBase\tA\t12.5\nFrame\tB C\t40"),
		draftTable("Name,Activity ids,Amount,Share\nBase,A,,0.125\nFrame,\"B\nC\",\"40,000\",0.4"),
		draftTable(workbook(t, [][]any{{"Name", "Activities", "Amount or share"}, {"Base", "A", 0.125}, {"Frame", `"B"; C`, 40000}})),
		draftTable(workbook(t, exhibit, withAnnex, named)),
	} {
		response := imported(t, chain, terms)
		assert.Equal(t, []string{"Base [A.finish] 12500", "Frame [B.finish C.finish] 40000"}, milestones(response.GetInstance().GetTerms()))
		assert.Equal(t, pb.PaymentBasis_PAYMENT_BASIS_MILESTONES, response.GetInstance().GetTerms().GetBasis())
		assert.Empty(t, warnings(response))
	}
}

func TestInArrowFormAnActivityIsMeantBeforeAnEvent(t *testing.T) {
	assert.Equal(t, []string{" [2] 10", " [1] 20"}, milestones(termsOf(t, arrows, draftTable("Activities,Amount\n1,10\nevent:1,20"))))
}

func TestADraftThatAddsUpToThePriceEndsWithTheFinalPayment(t *testing.T) {
	terms := draftTable("Name,Activities,Share\nFrame,B,60%\nHandover,D,40%")
	terms.Advance = "5%"
	response := imported(t, chain, terms)
	assert.Equal(t, []string{"Frame [B.finish] 60000"}, milestones(response.GetInstance().GetTerms()))
	assert.Contains(t, warnings(response), "draft_final_payment")
}

func TestAnAmountThatIsNotItsShareIsWarnedOf(t *testing.T) {
	assert.Contains(t, warnings(imported(t, chain, draftTable("Activities,Amount,Share\nB,30000,35%"))), "draft_shares")
}

func TestABadDraftNamesItsRowAndCause(t *testing.T) {
	for want, content := range map[string]string{
		`it needs columns headed "Activity ids" and "Amount" or "Share", but has "Name", "When"`: "Name,When\nRoof,May",
		`row 3: the project has no activity or event "Z"`:                                        "Activities,Amount\nA,1\nB;Z,2",
		"row 2: the payment names no activity":                                                   "Name,Activities,Amount\nRoof,,5",
		"row 2: the payment has no amount":                                                       "Name,Activities,Amount\nRoof,A,",
		`row 2, column B ("Amount"): "-5" is negative`:                                           "Activities,Amount\nA,-5",
		`row 2, column B ("Amount"): "1.500" may have a decimal mark`:                            "Activities;Amount\nA;1.500",
		`row 2, column A ("Kind"): the kind "Monthly" is not`:                                    "Kind,Activities,Amount\nMonthly,A,5",
		"row 2: the row refers to the annex":                                                     "No.,Activities,Amount\n1,see Annex,5",
		"it has no payment before the last":                                                      "Kind,Activities,Amount\nFinal,D,5",
		"the draft's payments come to 110,000.00":                                                "Activities,Share\nA,60%\nD,50%",
	} {
		got := refusal(t, chain, draftTable(content))
		assert.Contains(t, got, want)
		assert.Contains(t, got, "terms.milestone_table: the draft")
	}
	assert.Contains(t, refusal(t, chain, &pb.ContractTerms{Milestones: []*pb.DraftPayment{{Activities: []string{"A"}, Amount: "half"}}}),
		`terms.milestones[0].amount: "half" is not a sum`)
}

func FuzzDraftAndTerms(f *testing.F) {
	f.Add("Name,Activity ids,Amount\nBase,\"A; \"\"B\"\"\",10%", "28d", "5%", "planned")
	f.Add("Table;No.;Kind;Activity ids;Share;Activity id;Required\nPayment schedule;1;Interim;see Annex;0,5\nAnnex;1;;;;B;yes", "0", "1,000", "none")
	f.Add("", "1.5 months", "€20", "2027-06-30")
	f.Fuzz(func(t *testing.T, table, length, sum, date string) {
		terms := &pb.ContractTerms{
			Preset: "typical", StartDate: "2027-03-01", MilestoneTable: []byte(table),
			PaymentDelay: length, MaxGap: length, Advance: sum, Damages: sum, MinPayment: sum, TargetFinish: date,
		}
		if table == "" {
			terms.Valuations = length
		}
		if response, err := formats.Import(request(chain, terms)); err != nil {
			assert.ErrorAs(t, err, new(*solver.ValidationError))
		} else {
			assert.NoError(t, solver.Validate(response.GetInstance()))
		}
	})
}
