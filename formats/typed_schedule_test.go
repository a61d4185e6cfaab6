package formats_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func assertCosts(t *testing.T, want []float64, content string, settings ...any) {
	t.Helper()
	response, err := formats.Import(request(content, settings...))
	if !assert.NoError(t, err, "%.300q %v", content, settings) {
		return
	}
	var costs []float64
	for _, a := range response.GetInstance().GetActivities() {
		for _, mode := range a.GetModes() {
			costs = append(costs, mode.GetCost())
		}
	}
	if assert.Len(t, costs, len(want), "%.300q %v", content, settings) {
		assert.InDeltaSlice(t, want, costs, 1e-6, "%.300q %v", content, settings)
	}
}

var threeCosts = []float64{1000, 2000, 3000}

func TestRowsOfSumsAddNothingToTheCost(t *testing.T) {
	const head, tail = "ID,Name,Duration,Predecessors,Cost|1,Dig,5,,1000|2,Pour,10,1,2000|", "|3,Roof,5,2,3000"
	for _, between := range []string{
		",Carried to summary,,,3000", ",Total for groundworks,15,,3000", ",Groundworks sub-total,15,,3000", ",Groundworks,,,3000", "Page total c/f,,,,3000",
		",To collection,,,3000|,Brought forward,,,3000", "S1,Zwischensumme,,,3000", ",土建小计,,,3000", ",,,,3000",
	} {
		assertCosts(t, threeCosts, typed(head+between+tail))
	}
	for _, below := range []string{"|,Tender sum,,,6000", "|,Net total,,,6000|,Add VAT @ 20%,,,1200|,Amount due,,,7200", "|,Whole job,,,6000", "|,GST (10%),,,600"} {
		assertCosts(t, threeCosts, typed(head[:len(head)-1]+tail+below))
	}
	assertCosts(t, []float64{1150, 2300, 3150}, typed(head+",Provisional sum,,,600"+tail))
	assertCosts(t, []float64{1000, 2000, 3000, 3000}, typed(head+"4,Total station survey,2,,3000"+tail))
}

func TestARowForEachResourceAddsUp(t *testing.T) {
	for _, table := range []string{
		"ID,Name,Duration,Resource,Cost|A,Dig,5,Plant,500|A,Dig,5,Labour,500|B,Pour,9,Mix,1500|B,Pour,9,Labour,500|C,Roof,5,Tiler,3000",
		"ID,Name,Duration,Resource,Cost|A,Dig,5,Plant,600|,,,Labour,400|B,Pour,9,Mix,1500|,,,Labour,500|C,Roof,5,Tiler,3000",
		"ID,Name,Duration,Trade,Cost|A,Dig,5,Plant,600|B,Pour,9,Mix,2000|A,Dig,5,Labour,400|C,Roof,5,Tiler,3000",
		"Task,Duration,Resource,Cost|Dig,5,Plant,600|Dig,5,Labour,400|Pour,9,Mix,2000|Roof,5,Tiler,3000",
		"ID,Duration,Predecessors,Resource,Cost|A,5,,Plant,1000|B,9,,Mix,2000|C,5,A,Tiler,1000|C,5,B,Tiler,1000|C,5,A,Tiles,2000|C,5,B,Tiles,2000",
	} {
		assertCosts(t, threeCosts, typed(table))
	}
	repeated := typed("ID,Duration,Resource,Cost|A,5,Plant,1000|A,5,Labour,1000")
	assert.Contains(t, refusal(t, repeated), "give --column resource=C to add the rows up, or --column resource=none to count them once")
	assertCosts(t, []float64{2000}, repeated, columns("resource", "C"))
	assertCosts(t, []float64{1000}, repeated, columns("resource", "none"))
	assert.Contains(t, refusal(t, typed("ID,Duration,Cost|A,5,600|A,5,400")), "may be a further resource to add or another mode")
	assertCosts(t, []float64{600, 400, 700, 900}, typed("ID,Duration,Cost|A,5,600|A,5,400|B,5,700|B,3,900"))
	assertCosts(t, []float64{600, 900}, typed("ID,Duration,Resource,Cost|A,5,One gang,600|A,3,Two gangs,900"))
}

func TestACostHeadingSaysWhatItsFiguresAre(t *testing.T) {
	for _, table := range []string{
		"ID,Duration,Cost (cumulative)|A,1,1000|B,1,3000|C,1,6000",
		"ID,Duration,Cumulative cost,Cost|A,1,1000,1000|B,1,3000,2000|C,1,6000,3000",
		"ID,Duration,Cost (gross),Cost (net)|A,1,1200,1000|B,1,2400,2000|C,1,3600,3000",
		"ID,Duration,Cost incl. VAT,Cost excl. VAT|A,1,1200,1000|B,1,2400,2000|C,1,3600,3000",
		"ID,Duration,Cost|,(weeks),£'000|A,1,1|B,1,2|C,1,3",
		"Costs in $ thousands|ID,Duration,Cost|A,1,1|B,1,2|C,1,3",
	} {
		assertCosts(t, threeCosts, typed(table))
	}
	assert.Contains(t, warning(imported(t, "ID,Duration,Cost (index 2019)\nA,1,5"), "unread_headings"), "index 2019")
	assert.Contains(t, refusal(t, workbook(t, [][]any{{"ID", "Duration", "Cost"}, {"A", 1, 0.25}}, formatted("0%", "C2"))), "stands for a percentage")
}

func TestAUnitAloneStandsForTheDuration(t *testing.T) {
	for _, header := range []string{"Normal weeks,Crash weeks", "Weeks (normal),Weeks (crash)", "Normal (wks),Crash (wks)", "Normal time (weeks),Crash time"} {
		assert.Equal(t, []string{"A 10/100 5/140"}, outline(imported(t, "Activity,"+header+",Normal cost,Crash cost\nA,2,1,100,140")), header)
	}
}

func TestLinksKeepTheirTypesWhicheverColumnHasThem(t *testing.T) {
	for _, table := range []string{
		`Activity ID,Duration,Predecessors,Predecessor Details|A,5,,|B,5,A,A: SS 2|C,5,"A, B","A: FS, B: FF -1"`,
		`Activity ID,Duration,(*)Predecessor Details,Predecessors,Successors|A,5,,,"B, C"|B,5,A: SS 2,A,C|C,5,"A: FS, B: FF -1","A, B",`,
		`Activity ID,Duration,Predecessors,Successor Details|A,5,,"B: SS 2, C: FS"|B,5,A,C: FF -1|C,5,"A, B",`,
		`ID,Activity ID,Duration,Predecessors|1,A,5,|2,B,5,ASS+2|3,C,5,"A, BFF-1"`,
	} {
		assert.Equal(t, []string{"A 5/0", "B 5/0 <A:SS+2", "C 5/0 <A <B:FF-1"}, outline(imported(t, typed(table))), table)
	}
}

func TestAListThatP6CutIsCompletedWhereverTheCutFalls(t *testing.T) {
	const count = 30
	for shift := range 16 {
		rows, details := "Activity ID,Duration,Predecessor Details,Successor Details\nA1,1,,\nA10,1,,\n", ""
		for i := range count {
			id := fmt.Sprint("A", 100+i)
			if i == 0 {
				id += strings.Repeat("X", shift)
			}
			rows += id + ",1,,END: SS 12\n"
			details += id + ": SS 12, "
		}
		response := imported(t, rows+`END,1,"`+details[:256]+`",`)
		links := response.GetInstance().GetActivities()[count+2].GetPredecessors()
		assert.Len(t, links, count, shift)
		for _, link := range links {
			assert.EqualValues(t, 12, link.GetLag(), shift)
		}
		assert.Equal(t, 1, warnings(response)["cut_lists"])
	}
	alone := "ID,Duration,Predecessors\nLONGNAME,1,\nEND,1,\"" + strings.Repeat("LONGNAME, ", 26)[:256] + `"`
	assert.Contains(t, refusal(t, alone), "the list is cut short at 256 characters")
}

func TestBareLagsFollowTheDates(t *testing.T) {
	const dated = "ID,Duration,Predecessors,Lag,Start,Finish|A,5,,,2027-03-01,2027-03-05|B,5,A,%d,%s,"
	for lag, start := range map[int]string{16: "2027-03-10", 2: "2027-03-10"} {
		assert.Equal(t, "B 5/0 <A+2", outline(imported(t, typed(fmt.Sprintf(dated, lag, start))))[1])
	}
	assert.Equal(t, "B 5/0 <A-2", outline(imported(t, typed(fmt.Sprintf(dated, -16, "2027-03-04"))))[1])
	assert.Equal(t, "B 5/0 <A+16", outline(imported(t, typed(fmt.Sprintf(dated, 16, "2027-03-30"))))[1])
	assert.Contains(t, warning(imported(t, fixture(t, "typed/csv_lag_in_hours.csv")), "guessed_lags"), "2 lags without a unit read as hours")
	assert.Contains(t, warning(imported(t, typed("ID,Duration,Predecessors|A,40h,|B,8h,AFS+16")), "guessed_lags"), "read as days, though the durations are in hours")
}

func TestACreditIsTakenOffInProportion(t *testing.T) {
	assertCosts(t, []float64{900, 1800, 2700}, typed("ID,Duration,Cost|A,9,1000|B,1,2000|C,1,3000|Discount,,-600"))
	assertCosts(t, []float64{900, 1800, 3000}, fixture(t, "typed/mspdi_summary_discount.xml"))
	assert.Contains(t, refusal(t, typed("ID,Duration,Cost|A,9,1000|Discount,,-1600")), "the credit of 1,600.00")
}

func TestUnitsWithoutAPlannedCostArePricedAtTheirRate(t *testing.T) {
	xer := func(rates, assignment string) string {
		return edited(t, p6Project{tasks: []string{"A hours=8"}}.xer(), "%E",
			"%T\tRSRCRATE\n%F\trsrc_id\tstart_date\tcost_per_qty\tcost_per_qty2\n"+rates+
				"%T\tTASKRSRC\n%F\ttask_id\trsrc_id\ttarget_qty\ttarget_cost\tcost_per_qty\trate_type\n%R\tA\t7\t10\t"+assignment+"\n%E")
	}
	const rates = "%R\t7\t2028-01-01 00:00\t40\t\n%R\t7\t2020-01-01 00:00\t20\t\n%R\t7\t2026-01-01 00:00\t25\t35\n"
	for assignment, want := range map[string]float64{"\t\t": 250, "\t30\t": 300, "\t\tCOST_PER_QTY2": 350, "90\t30\t": 90, "0\t30\t": 0} {
		assertCosts(t, []float64{want}, xer(rates, assignment))
	}
	assert.Contains(t, warnings(imported(t, xer(rates, "0\t30\t"))), "unpriced_units")
	assertCosts(t, []float64{250}, projectXML("<Resources><Resource><UID>7</UID><StandardRate>25</StandardRate></Resource></Resources>"+
		"<Assignments><Assignment><TaskUID>1</TaskUID><ResourceUID>7</ResourceUID><Work>PT10H0M0S</Work></Assignment></Assignments>", "1 hours=8"))
}

func TestOnlyResourcesWithALimitAreWarnedOf(t *testing.T) {
	const want = `1 resource whose limit is left out, so a response may move work so that it needs more than there is: "Mason"`
	clinic := fixture(t, "clinic.xml")
	assert.Equal(t, want, warning(imported(t, clinic), "resource_limits"))
	for _, content := range []string{
		edited(t, clinic, "</Name><Type>1</Type><MaxUnits>", "</Name><Type>0</Type><MaxUnits>"),
		edited(t, clinic, "<MaxUnits>2</MaxUnits>", ""),
		edited(t, fixture(t, "wharf.xml"), "Nonlabor", "Material"),
	} {
		assert.NotContains(t, warnings(imported(t, content)), "resource_limits")
	}
}

func costTable(content string) *pb.ImportOptions {
	return &pb.ImportOptions{CostTable: []byte(content)}
}

func TestACostTableIsReadAsPeopleTypeIt(t *testing.T) {
	numbered := typed("ID,Name,Duration|1,Dig,5|2,Pour,5|3,Roof,5")
	for _, table := range []string{
		"ID,Cost|1,400|2,2000|1,600|3,3500|3,(500)",
		"ID,Activity ID,Amount (£k)|1,3,3|2,1,1|3,2,2",
		"Item No.,Activity,Cost|1,Roof,3000|2,Dig,1000|3,Pour,2000",
		"Bill 1|Ref,Task ID,Description,Qty,Rate|a,1,Soil,10,100|b,2,Mix,20,100|,,Carried to summary,,3000|c,3,Tiles,30,100",
		"Activity;Labour cost;Material cost|dig;400,00;600,00|pour;2.000,00;|Groundworks;2.400,00;600,00|roof;;3.000,00|Total;;6.000,00",
		"ID,Cumulative cost|1,1000|2,3000|3,6000",
	} {
		assertCosts(t, threeCosts, numbered, costTable(typed(table)))
	}
	assertCosts(t, threeCosts, numbered, costTable(workbook(t,
		[][]any{{"ID", "Item", "Cost"}, {1, "Soil", 400}, {nil, "Rock", 600}, {2, "Mix", 2000}, {3, "Tiles", 3000}}, merged("A2", "A3"))))
	assert.Contains(t, refusal(t, numbered, costTable(typed("Item No.,Description,Cost|1,Soil,5|2,Rock,5"))), "may number the rows, or may hold the ids")

	outlined := typed("WBS,Name,Duration|1,Ground,|1.1,Dig,5|1.2,Pour,10|2,Roof,5")
	assertCosts(t, threeCosts, outlined, costTable(typed("Name,Cost|Ground,3000|Roof,3000")))
	assertCosts(t, threeCosts, outlined, costTable(typed("WBS,Cost|1,3000|1.1,1000|1.2,2000|2,3000")))

	withModes := typed("ID,Duration|A,5|A,3")
	assertCosts(t, []float64{400, 600}, withModes, costTable(typed("ID,Cost|A,400|A,600")))
	assert.Contains(t, refusal(t, withModes, costTable(typed("ID,Item,Cost|A,Soil,400|A,Rock,600"))), "may price its modes in turn, or be items that add up")
}
