package formats_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// cottage has a price of 200,000, and the packages Groundworks, Shell and Inside.
const cottage = `WBS,ID,Name,Duration,Predecessors,Cost,Earned value
1,,Groundworks,,,,
1.1,A10,Site strip,5,,8000,10000
1.2,A20,Slab,10,A10,24000,30000
2,,Shell,,,,
2.1,A30,Frame,15,A20,40000,50000
2.2,A40,Roof,10,A30,32000,40000
3,,Inside,,,,
3.1,A50,"Doors, floors and paint",20,A40,56000,70000
3.2,A60,Handover,0,A50,0,0`

const twoStages = "A20=40000;A40=90000"

// typed lets a table be written on one line, with | between its rows.
func typed(table string) string { return strings.ReplaceAll(table, "|", "\n") }

func merged(first, last string) func(*excelize.File) error {
	return func(book *excelize.File) error { return book.MergeCell("Sheet1", first, last) }
}

func assertDrafts(t *testing.T, schedule, want string, drafts ...string) {
	t.Helper()
	for _, draft := range drafts {
		if !strings.HasPrefix(draft, "PK") {
			draft = typed(draft)
		}
		response, err := formats.Import(request(schedule, draftTable(draft)))
		if assert.NoError(t, err, "%.200q", draft) {
			assert.Equal(t, want, payments(response), "%.200q", draft)
		}
	}
}

func TestADraftsScaleIsApplied(t *testing.T) {
	assertDrafts(t, cottage, twoStages,
		"Stage,Activity,Amount (£000s)|Base,A20,40|Roof,A40,90",
		"Stage,Activity,Value $k|Base,A20,40|Roof,A40,90",
		"Stage,Activity,Payment (EUR m)|Base,A20,0.04|Roof,A40,0.09",
		"Stage,Activity,£'000|Base,A20,40|Roof,A40,90",
		"Stage,Activity,Amount in thousands|Base,A20,40|Roof,A40,90",
		"Stage,Activity,Amount (TEUR)|Base,A20,40|Roof,A40,90",
		"Stage,Activity,Amount|,,£'000|Base,A20,40|Roof,A40,90",
		"Stage,Activity,Amount|(name),(id),(x1000)|Base,A20,40|Roof,A40,90",
		"Payment schedule|All amounts in £'000||Stage,Activity,Amount|Base,A20,40|Roof,A40,90",
		"Stage,Activity,Amount|Base,A20,£40k|Roof,A40,0.09m",
		"Hito;Actividad;Importe (miles de €)|Losa;A20;40,0|Cubierta;A40;90,0",
		"付款节点,任务,金额(万元)|基础,A20,4|屋面,A40,9",
		"The £5m cottage|Stage,Activity,Amount|Base,A20,40000|Roof,A40,90000",
		workbook(t, [][]any{{"Stage", "Activity", "Amount"}, {"Base", "A20", 40}, {"Roof", "A40", 90}}, formatted(`0"k"`, "C2", "C3")),
		workbook(t, [][]any{{"Stage", "Activity", "Amount (£'000)"}, {"Base", "A20", 40000}, {"Roof", "A40", 90000}}, formatted(`#,##0,`, "C2", "C3")),
	)
}

func TestAPercentageIsNeverMoney(t *testing.T) {
	rows := func(heading string, first, second any) [][]any {
		return [][]any{{"Stage", "Activity", heading}, {"Base", "A20", first}, {"Roof", "A40", second}}
	}
	assertDrafts(t, cottage, twoStages,
		"Stage,Activity,Payment %|Base,A20,20|Roof,A40,45",
		"Stage,Activity,Value (% of contract sum)|Base,A20,20|Roof,A40,45",
		"Stage,Activity,Amount [percent]|Base,A20,20|Roof,A40,45",
		"Stage,Activity,Percentage of Contract Price|Base,A20,20|Roof,A40,45",
		"Stage,Activity,Weighting|Base,A20,0.2|Roof,A40,0.45",
		"Stage,Activity,Amount|,,%|Base,A20,20|Roof,A40,45",
		"Stage,Activity,Payment|Base,A20,20 %|Roof,A40,45 per cent",
		"Meilenstein;Vorgang;Anteil in %|Platte;A20;20,0|Dach;A40;45,0",
		"Jalon;Tâche;Pourcentage|Dalle;A20;20|Toit;A40;45",
		"Этап;Задача;Доля, %|Плита;A20;20|Кровля;A40;45",
		"节点,作业代码,付款比例|基础,A20,20%|屋面,A40,45%",
		workbook(t, rows("Amount", 0.2, 0.45), formatted("0.0%", "C2", "C3")),
		workbook(t, rows("Value", 20, 45), formatted(`0.0\%`, "C2", "C3")),
		workbook(t, rows("Amount (%)", 0.2, 0.45), formatted("0%", "C2", "C3")),
	)
	assertDrafts(t, cottage, "A20=1000;A40=800", "Stage,Activity,%|Base,A20,0.5%|Roof,A40,0.4%")
}

func TestRunningTotalsBecomeInstalments(t *testing.T) {
	assertDrafts(t, cottage, twoStages,
		"Stage,Activity,Cumulative amount|Base,A20,40000|Roof,A40,130000",
		"Stage,Activity,Cum. %|Base,A20,20|Roof,A40,65",
		"Stage,Activity,Total paid to date (£k)|Base,A20,40|Roof,A40,130",
		"Stage,Activity,Running total|Base,A20,40000|Roof,A40,130000|Total,,130000",
		"Stage,Activity,Cumulative,Amount|Base,A20,40000,40000|Roof,A40,130000,90000",
		"Stage,Activity,Cumulative %,%|Base,A20,20,20|Roof,A40,65,45",
		"Stage,Activity,% complete|Base,A20,20|Roof,A40,65",
		"Stage,Activity,% complete,Amount|Base,A20,100,40000|Roof,A40,0,90000",
		"Hito;Actividad;% acumulado|Losa;A20;20|Cubierta;A40;65",
		"节点,任务,累计付款比例|基础,A20,20%|屋面,A40,65%",
		"Stage,Activity,Cumulative %|Deposit,,10|Base,A20,30|Roof,A40,75",
	)
}

func TestTheNetAmountIsWhatIsPaid(t *testing.T) {
	assertDrafts(t, cottage, "A20=36000;A40=81000",
		"Stage,Activity,Gross,Retention,Net|Base,A20,40000,4000,36000|Roof,A40,90000,9000,81000",
		"Stage,Activity,Amount,Less retention,Net payment|Base,A20,40000,4000,36000|Roof,A40,90000,9000,81000",
		"Stage,Activity,Value,Retainage (10%),Amount due|Base,A20,40000,4000,36000|Roof,A40,90000,9000,81000",
		"Stage,Activity,Amount,Retention,Payable|Base,A20,40000,4000,36000|Roof,A40,90000,9000,81000",
		"Stage,Activity,Value of work,Retention,Payment|Base,A20,40000,4000,36000|Roof,A40,90000,9000,81000",
		"Stage,Activity,Amount before retention,Amount after retention|Base,A20,40000,36000|Roof,A40,90000,81000",
		"Stage,Activity,Gross value,Retention|Base,A20,40000,(4000)|Roof,A40,90000,(9000)",
		"Stage,Activity,Gross value,Retention %|Base,A20,40000,10|Roof,A40,90000,10",
		"Stage,Activity,Amount incl. VAT,Amount excl. VAT|Base,A20,43200,36000|Roof,A40,97200,81000",
		"Stage,Activity,Amount,VAT,Total|Base,A20,36000,7200,43200|Roof,A40,81000,16200,97200",
		"Stage,Activity,Amount,|,,Gross,Net|Base,A20,40000,36000|Roof,A40,90000,81000",
		"Meilenstein;Vorgang;Betrag brutto;Betrag netto|Platte;A20;42.840,00;36.000,00|Dach;A40;96.390,00;81.000,00",
	)
}

func TestASerialNumberIsNoActivityID(t *testing.T) {
	flat := fixture(t, "typed/house_flat.csv")
	assertDrafts(t, flat, "2=40000;4=90000",
		"ID,Stage,Task no.,Amount|1,Base,2,40000|2,Top,4,90000",
		"No.,Stage,Related activities,Amount|1,Base,2,40000|2,Top,4,90000",
		"ID,Milestone,Amount|1,Slab,40000|2,Roof,90000",
		"Payment,Activity,Amount|1,2,40000|2,4,90000",
		"ID,Amount|2,40000|4,90000",
		"#,Stage,On completion of,Month,Amount|1,Base,Slab,1,40000|2,Top,Roof,3,90000",
	)
	const numbered = "ID,Stage,Amount\n1,Base,40000\n2,Top,90000"
	assert.Contains(t, refusal(t, flat, draftTable(numbered)), `column A ("ID") may number the rows, or may hold the ids of activities`)
	assert.Equal(t, "1=40000;2=90000", payments(imported(t, flat, draftTable(numbered), columns("draft.activities", "A"))))
}

func TestRowsOfSumsAreLeftOutOfADraft(t *testing.T) {
	assertDrafts(t, cottage, twoStages,
		"Stage,Activity,Amount|Base,A20,40000|Sub-total,,40000|Roof,A40,90000|Shell total,,90000|GRAND TOTAL:,,130000",
		"Stage,Activity,Amount|Base,A20,40000|Carried forward,,40000|Stage,Activity,Amount|Brought forward,,40000|Roof,A40,90000",
		"Stage,Activity,Amount|Base,A20,40000|Roof,A40,90000|,,130000",
		"Stage,Activity,Amount|Base,A20,40000|Roof,A40,90000|,Total,130000|VAT @ 20%,,26000|Total incl. VAT,,156000",
		"Stage,Activity,Amount|PHASE ONE|Base,A20,40000|Roof,A40,90000|Contract Sum,,200000|Signed: ____",
		"Hito;Actividad;Importe|Losa;A20;40000|Cubierta;A40;90000|Importe total;;130000",
		"Stage,Activity,Amount|Total station survey,A20,40000|Roof,A40,90000",
		"Stage,Activity,Amount|Base,A20,40000|Roof,A40,90000|Balance on completion,,70000",
	)
}

func TestADepositIsTheAdvanceAndRetentionIsLeftToTheTerms(t *testing.T) {
	for _, deposit := range []string{"Deposit,,20000", "Down payment,-,10%", "Stage 1,On signing,10%", "Anzahlung,,20000"} {
		terms := draftTable(typed("Stage,Activity,Amount|" + deposit + "|Base,A20,40000|Roof,A40,90000|Retainage release,n/a,10000"))
		response := imported(t, cottage, terms)
		assert.Equal(t, twoStages, payments(response))
		assert.InDelta(t, 0.1, response.GetInstance().GetTerms().GetAdvanceRatio(), 1e-12)
		assert.Contains(t, warning(response, "draft_retention"), "--retention")
		assert.Empty(t, terms.GetAdvance(), "the caller's terms stay as they are")

		terms.Advance = "2%"
		assert.InDelta(t, 0.02, imported(t, cottage, terms).GetInstance().GetTerms().GetAdvanceRatio(), 1e-12)
	}
}

func TestWorkIsNamedAsPeopleNameIt(t *testing.T) {
	for cell, want := range map[string]string{
		"Shell": "A30+A40", "shell": "A30+A40", "2": "A30+A40", "2 Shell": "A30+A40", "2.1": "A30", "a 30": "A30", "Ａ３０": "A30", "FRAME": "A30",
		"A30: Frame": "A30", "Frame (A30)": "A30", "A30 – frame erected": "A30", "A20 Slab, A40 Roof": "A20+A40", "Slab and Roof": "A20+A40",
		"A10 & A30": "A10+A30", "A10/A30": "A10+A30", "A10 to A30": "A10+A20+A30", "A10-A30": "A10+A20+A30", "Groundworks; A30": "A10+A20+A30",
		"Doors, floors and paint": "A50", "Slab, Doors, floors and paint": "A20+A50", "A10, A20 and A30": "A10+A20+A30", "A10 A20": "A10+A20",
	} {
		assertDrafts(t, cottage, want+"=40000", `Stage,Activities,Amount|One,"`+cell+`",40000`)
	}
	assertDrafts(t, cottage, "A10+A20=40000;A30+A40=90000",
		"Stage,WBS,Amount|Base,1,40000|Top,2,90000",
		"Work package,Amount|Groundworks,40000|Shell,90000",
		"Stage,Amount|Groundworks,40000|Shell,90000",
		"Stage,Package,Activity,Amount|Base,Groundworks,,40000|Top,Shell,,90000",
	)
	assertDrafts(t, cottage, twoStages, "Stage,Package,Activity,Amount|Base,Groundworks,A20,40000|Top,Shell,A40,90000")
}

func TestAStageMayTakeSeveralRows(t *testing.T) {
	header := []any{"Stage", "Activity", "Amount"}
	assertDrafts(t, cottage, "A10+A20=40000;A30+A40=90000",
		"Stage,Activity,Amount|Base,A10,40000|,A20,|Top,A30,90000|,A40,",
		"Stage,Activity,Amount|Base,A10,|Base,A20,40000|Top,A30,90000|Top,A40,",
		"Stage,Activity,Amount|Base,,40000|,A10,|,A20,|Top,,90000|,A30,|,A40,",
		"No.,Description,Activity ID,Amount|1,Strip,A10,40000|,Slab,A20,|2,Frame,A30,90000|,Roof,A40,",
		workbook(t, [][]any{header, {"Base", "A10", 10000}, {nil, "A20", 30000}, {"Top", "A30", 45000}, {nil, "A40", 45000}}, merged("A2", "A3"), merged("A4", "A5")),
	)
	response := imported(t, cottage, draftTable(typed("Stage,Activity,Amount|Base,A10,10000|,A20,30000")))
	assert.Equal(t, "A10=10000;A20=30000", payments(response))
	assert.Contains(t, warning(response, "draft_rows"), "row 3")
}

func TestADraftTakesAnyEncodingAndSeparator(t *testing.T) {
	const draft = "Plan de pagos\nHito\tActividad\tImporte\nCimentación\tA20\t40.000,00\nCubierta\tA40\t90.000,00"
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(draft)
	require.NoError(t, err)
	narrow, err := charmap.Windows1252.NewEncoder().String(draft)
	require.NoError(t, err)
	for _, content := range []string{wide, narrow, strings.ReplaceAll(draft, "\t", "|")} {
		response := imported(t, cottage, draftTable(content))
		assert.Equal(t, twoStages, payments(response))
		assert.Equal(t, "Cimentación", response.GetInstance().GetTerms().GetMilestones()[0].GetName())
	}
}

func TestADraftWithTwoReadingsIsRefusedWithBoth(t *testing.T) {
	for draft, want := range map[string]string{
		"Stage,Activity,Gross amount|Base,A20,40000":                       "may be what is paid, or a sum before retention or with tax",
		"Stage,Activity,Amount,Retention|Base,A20,40000,4000":              "if before, give --column draft.retention=D, and if after, --column draft.amount=C",
		"Stage,Activity,Amount (GBP),Amount (EUR)|Base,A20,40000,46000":    `either column C ("Amount (GBP)") or column D ("Amount (EUR)") may be what is paid`,
		"Stage,Activity,Amount|Base,A20,20|Roof,A40,45|End,A60,35":         "they may be percentages of the price of 200,000.00, or money",
		"Stage,Activity,Amount|Base,A10,20000|Base,A20,20000":              "may be more work for that payment, or a payment of its own",
		"Stage,Activity,Amount|Base,A20 Roof,20000":                        `"A20 Roof" may be activity "A20" ("Slab") or activity "A40" ("Roof")`,
		"Stage,Activity,%|Base,A20,30|Top,A40,65|End,A60,100":              `if they are running totals, add "cumulative"`,
		"Stage,Activity,Cumulative %|Base,A20,30|Top,A40,20":               "it is no running total",
		"Stage,Package,Amount|Base,Basement,20000":                         `row 2: the project has no package "Basement"`,
		"Stage,Activity,Amount|Base,\"A10, Piling works\",20000":           `no activity or event "Piling works", and no such package`,
		"Stage,Activity,Amount|Base,A20,40000|Painting,,5000|Top,A40,1000": "row 3: the payment names no activity",
	} {
		assert.Contains(t, refusal(t, cottage, draftTable(typed(draft))), want)
	}
	const withRetention = "Stage,Activity,Amount,Retention\nBase,A20,40000,4000"
	assert.Equal(t, "A20=36000", payments(imported(t, cottage, draftTable(withRetention), columns("draft.retention", "D"))))
	assert.Equal(t, "A20=40000", payments(imported(t, cottage, draftTable(withRetention), columns("draft.amount", "C"))))
	assert.Contains(t, refusal(t, edited(t, cottage, "Roof", "Slab"), draftTable("Activity,Amount\nSlab,5")), `"Slab" may be activity "A20" ("Slab") or activity "A40"`)
}

func TestADraftsReadingIsReported(t *testing.T) {
	response := imported(t, cottage, draftTable(typed("Stage,Activity,Cumulative (£k) (rev B),Evidence,Notes|Base,A20,40,Cube tests,x|Roof,A40,130,,|Total,,250")))
	require.Len(t, response.GetTables(), 2)
	reading := response.GetTables()[1]
	var taken []string
	for _, column := range reading.GetTaken() {
		taken = append(taken, column.GetField()+"="+column.GetHeading()+":"+column.GetMeaning())
	}
	assert.Equal(t, "draft", reading.GetTable())
	assert.Equal(t, []string{
		"name=Stage:", "activities=Activity:", `amount=Cumulative (£k) (rev B):in thousands, as running totals, "(rev B)" not understood`, "condition=Evidence:",
	}, taken)
	assert.Equal(t, []string{"Notes"}, reading.GetLeft())
	assert.Equal(t, []string{"130,000.00 in 2 payments, which is 65% of the price of 200,000.00; that leaves 70,000.00 for the last payment"}, reading.GetRemarks())
	assert.Contains(t, warning(response, "unread_headings"), "(rev B)")
	assert.Contains(t, warning(response, "draft_total"), "a total of 250,000.00, but the contract price is 200,000.00")
	assert.Equal(t, "Cube tests", response.GetInstance().GetTerms().GetMilestones()[0].GetCondition())
}

func TestAnAmountMayFollowTheWork(t *testing.T) {
	assertDrafts(t, cottage, "A10+A20=work;A40=90000", "Stage,Activities,Amount|Base,Groundworks,Work|Top,A40,90000")
	response := imported(t, cottage, &pb.ContractTerms{Milestones: []*pb.DraftPayment{{Packages: []string{"2"}, Activities: []string{"A10"}, Amount: "work", Condition: "Dry"}}})
	assert.Equal(t, "A10+A30+A40=work", payments(response))
	assert.Equal(t, "Dry", response.GetInstance().GetTerms().GetMilestones()[0].GetCondition())
}

func TestAnUnknownOrEmptyPackageIsNamed(t *testing.T) {
	const instance = `{"packages": [{"id": "W1"}, {"id": "W2", "name": "Spare"}],
		"activities": [{"id": "A", "package": "W1", "earnedValue": 10, "modes": [{"duration": 1, "cost": 5}]}]}`
	for id, want := range map[string]string{"W9": `the project has no package "W9"`, "W2": `package "W2" ("Spare") has no activities`} {
		assert.Equal(t, "terms.milestones[0].packages: "+want, refusal(t, instance, &pb.ContractTerms{Milestones: []*pb.DraftPayment{{Packages: []string{id}, Amount: "1"}}}))
		assert.Contains(t, refusal(t, instance, draftTable("Package,Amount\n"+id+",1")), "row 2: "+want)
	}
}

func TestColumnsAreMappedForEachTable(t *testing.T) {
	const odd = "Wat,Wanneer,Hoeveel\nBase,A20,40000\nTop,A40,90000"
	assert.Equal(t, twoStages, payments(imported(t, cottage, draftTable(odd), columns("draft.activities", "Wanneer", "draft.amount", "C"))))
	assert.Equal(t, twoStages, payments(imported(t, cottage, draftTable("A20,20\nA40,45"), columns("draft.activities", "A", "draft.share", "B"))))
	assert.Contains(t, refusal(t, cottage, draftTable(odd), columns("draft.colour", "A")), `there is no field "colour"; the fields are name, activities`)
	assert.Contains(t, refusal(t, cottage, columns("costs.cost", "B")), `"costs.cost" is for the cost table, and none is given`)

	// A schedule that is no table has no columns of its own.
	options := columns("amount", "Hoeveel", "activities", "Wanneer")
	response := imported(t, fixture(t, "typed/mspdi_fixed_only.xml"), draftTable("Wanneer,Hoeveel\nGround,2000"), options)
	assert.Equal(t, "2+3=2000", payments(response))
	assert.NotContains(t, warnings(response), "unused_options")
	assert.Len(t, options.GetColumns(), 2)
}
