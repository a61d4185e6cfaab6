package formats_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func TestATableGivesLinksModesMilestonesAndAStartDate(t *testing.T) {
	response := imported(t, fixture(t, "shed.csv"))
	assert.Equal(t, []string{
		"1 3/1250.5", "2 10/24000 7/27500.25 <1", "3 12/1310400.75 <2+2", "4 8/9100 6/9900 <3:SS+3", "5 4/15800.1 <3:FF+1 <4:SF+6", "6 0/0 <4 <5",
	}, outline(response))
	assert.Equal(t, "2027-03-15", response.GetInstance().GetCalendar().GetStartDate())
	assert.True(t, response.GetInstance().GetActivities()[5].GetMilestone())
	assert.EqualValues(t, 25, response.GetSummary().GetCriticalPath())
	assert.Equal(t, map[string]int{"percent_lags": 1}, warnings(response))
}

func TestATableReadsTheSameHoweverItWasSaved(t *testing.T) {
	for name, content := range map[string]string{
		"clean":               "ID,Name,Duration,Predecessors,Cost\n1,Dig,5,,1200.5\n2,Pour,10,1,30000\n3,Cure,2,\"1,2SS+2d\",0",
		"decimal commas":      "ID;Name;Duration;Predecessors;Cost\n1;Dig;5,0;;1.200,50 €\n2;Pour;10;1;30.000 €\n3;Cure;2;\"1;2SS+2d\";- €",
		"tabs and spaces":     "ID\tName\tDuration\tPredecessors\tCost\n1\tDig\t5\t-\t1\u00a0200,50\n2\tPour\t10\t1\t30 000\n3\tCure\t2\t1, 2 ss + 2 days\t0",
		"currency signs":      "id,name,duration,predecessors,cost (USD)\n1,Dig,1 wk,none,\"$1,200.50\"\n2,Pour,80h,1FS,\"USD 30,000\"\n3,Cure,2d?,1;2SS+20%,$0.00",
		"title and totals":    "Site plan,,,,\n\n,,,,\nID,Name,Duration,Predecessors,Cost\n1,Dig,5,,1200.5\n,,,,\n2,Pour,10,1,30000\n3,Cure,2,1;2SS+2,0\n,Total,17,,31200.5\nPrinted on Monday",
		"unlabelled total":    "ID,Name,Duration,Predecessors,Cost\n1,Dig,5,,1200.5\n2,Pour,10,1,30000\n3,Cure,2,1;2SS+2,0\n,,17,,31200.5",
		"numbered total":      "ID,Name,Duration,Predecessors,Cost\n1,Dig,5,,1200.5\n2,Pour,10,1,30000\n3,Cure,2,1;2SS+2,0\n4,Total,17,,31200.5",
		"two header rows":     "General,,Baseline,Relations,Costs\nID,Name,Duration,Predecessors,Total Cost\n1,Dig,5,,1200.5\n2,Pour,10,1,30000\n3,Cure,2,1;2SS+2,0",
		"a row of units":      "ID,Name,Duration,Predecessors,Cost\n,,weeks,,EUR\n1,Dig,1,,1200.5\n2,Pour,2,1,30000\n3,Cure,0.4,1;2SS+0.4,0",
		"separator line":      "sep=|\nTASK_ID|TaskName|DURATION_DAYS|depends on|Budget\n1|Dig|5||1200.5\n2|Pour|10|1.0|30000\n3|Cure|2|1;2SS+2|0",
		"no id column":        "Task,Duration,Predecessors,Cost\nDig,5,,1200.5\nPour,10,1,30000\nCure,2,1;2SS+2,0",
		"links by name":       "ID,Name,Duration,Predecessors,Cost\n1,Dig,5,,1200.5\n2,Pour,10,Dig,30000\n3,Cure,2,dig; Pour SS+2,0",
		"successors":          "ID,Duration,Successors,Cost\n1,5,2;3,1200.5\n2,10,3SS+2,30000\n3,2,,0",
		"a row for each link": "ID,Duration,Predecessor,Link type,Lag,Cost\n1,5,,,,1200.5\n2,10,1,FS,0,30000\n3,2,1,FS,0,0\n3,2,2,Start to Start,2,0",
		"loose quotes":        "ID, Name, Duration, Predecessors, Cost\n1, Dig 6\" deep, 5, , 1200.5\n2, Pour, 10, 1, 30000\n3, Cure, 2, \"1,2SS+2\" , 0",
		"full-width digits":   "ID,Duration,Predecessors,Cost\n1,５,,１２００．５\n2,10,１,30000\n3,2,1;2SS+2,0",
		"Spanish":             "Id\tNombre de tarea\tDuración\tPredecesoras\tCosto\n1\tCavar\t5,0 días\t\t1.200,50 €\n2\tVerter\t2 sem.\t1FC\t30.000,00 €\n3\tCurar\t2 días\t1;2CC+1,5 días\t0,00 €",
		"German":              "Nr.;Vorgangsname;Dauer;Vorgänger;Kosten\n1;Graben;5 Tage;;1200,5\n2;Gießen;10 Tage;1EA;30000\n3;Ruhen;16 Std.;\"1;2AA+2 Tage\";0",
	} {
		t.Run(name, func(t *testing.T) {
			for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
				assert.Equal(t, []string{"1 5/1200.5", "2 10/30000 <1", "3 2/0 <1 <2:SS+2"}, outline(imported(t, strings.ReplaceAll(content, "\n", lineEnd))))
			}
		})
	}
}

func TestTheLastFinishIsRoundedUpToPeriods(t *testing.T) {
	for cell, want := range map[string][2]int32{
		"173,5 days": {174, 1388}, "56d 5h": {57, 453}, "0.2 h": {1, 1}, "1 mon": {20, 160}, "14 edays": {10, 80}, "2h 30m": {1, 3}, "3": {3, 24},
	} {
		for i, period := range []pb.PeriodUnit{pb.PeriodUnit_PERIOD_UNIT_DAY, pb.PeriodUnit_PERIOD_UNIT_HOUR} {
			response := imported(t, "ID;Duration;Cost\nA;"+cell+";1", &pb.ImportOptions{Period: period})
			assert.Equal(t, want[i], response.GetSummary().GetCriticalPath(), cell)
		}
	}
	response := imported(t, "ID,Duration (hours),Cost\nA,25,1", &pb.ImportOptions{HoursPerDay: 10})
	assert.Equal(t, []string{"A 3/1"}, outline(response))
	assert.Equal(t, map[string]int{"rounded_durations": 1}, warnings(response))
}

func TestIdsMayLookLikeLinks(t *testing.T) {
	response := imported(t, "Activity,Days,Immediate predecessors,Cost\nA,4,,1\nA-1,4,A,1\nSS,4,A-1SS-1d,1\nB,4,SSSS-25%;A,1\nC,4,\"A-1: FF 2, b\",1")
	assert.Equal(t, []string{"A 4/1", "A-1 4/1 <A", "SS 4/1 <A-1:SS-1", "B 4/1 <SS:SS-1 <A", "C 4/1 <A-1:FF+2 <B"}, outline(response))
}

func TestModesComeAsRowsOrColumns(t *testing.T) {
	for name, content := range map[string]string{
		"repeated rows":    "ID,Duration,Cost,Predecessors\nA,5,100,\nA,3,160,\nB,2,50,A",
		"continued rows":   "ID,Mode,Duration,Cost,Predecessors\nA,1,5,100,\n,2,3,160,\nB,1,2,50,A",
		"crash columns":    "Activity,Normal time,Crash time,Normal cost,Crash cost,Predecessors\nA,5,3,100,160,\nB,2,2,50,50,A",
		"cost slope":       "Activity,Duration,Min duration,Cost,Crash cost per day,Predecessors\nA,5,3,100,30,\nB,2,,50,,A",
		"grouped headings": "Activity,Predecessors,Normal,,Crash,\n,,Time,Cost,Time,Cost\nA,,5,100,3,160\nB,A,2,50,,",
		"numbered modes":   "Activity,Predecessors,Mode 1,,Mode 2,\n,,Duration,Cost,Duration,Cost\nA,,5,100,3,160\nB,A,2,50,,",
	} {
		assert.Equal(t, []string{"A 5/100 3/160", "B 2/50 <A"}, outline(imported(t, content)), name)
	}
}

func TestEventColumnsGiveAnArrowNetwork(t *testing.T) {
	for _, events := range []string{"Start event,End event", "i,j", "From,To", "Start,End"} {
		response := imported(t, "ID,"+events+",Duration,Cost,Earned value\nA,1,2,5,10,12\nB,2,3,4,10,15\nC,1,3,7,10,11")
		assert.Equal(t, []string{"A (1>2) 5/10", "B (2>3) 4/10", "C (1>3) 7/10"}, outline(response), events)
		assert.EqualValues(t, 9, response.GetSummary().GetCriticalPath())
		assert.EqualValues(t, 38, response.GetSummary().GetContractPrice())
	}
}

func TestSummaryRowsAreNotCountedTwice(t *testing.T) {
	for name, content := range map[string]string{
		"outline level":  "ID,Outline Level,Duration,Predecessors,Cost\n1,1,9,,30\n2,2,5,,10\n3,2,4,2,20\n4,1,1,1,5",
		"blank headings": "ID,Outline Level,Duration,Predecessors,Cost\n0,1,9,,30\n1,2,,,\n2,3,5,,10\n3,3,4,2,20\n4,1,1,0,5",
		"WBS":            "ID,WBS,Duration,Predecessors,Cost\n1,1,9,,30\n2,1.1,5,,10\n3,1.2,4,2,20\n4,2,1,1,5",
		"indented names": "Name,Duration,Predecessors,Cost\nShell,9,,30\n   Walls,5,,10\n   Roof,4,2,20\nPaint,1,1,5",
		"summary column": "ID,Summary,Duration,Predecessors,Cost\n1,Yes,9,,30\n2,No,5,,10\n3,No,4,2,20\n4,No,1,1,5",
		"sums alone":     "ID,Duration,Predecessors,Cost\n0,10,,35\n1,9,,30\n2,5,,10\n3,4,2,20\n4,1,3,5",
		"no duration":    "ID,Duration,Predecessors,Cost\n1,,,30\n2,5,,10\n3,4,2,20\n4,1,3,5",
	} {
		response := imported(t, content)
		assert.Equal(t, []string{"2 5/10", "3 4/20 <2", "4 1/5 <3"}, outline(response), name)
		assert.Positive(t, warnings(response)["summary_rows"], name)
	}
	byDates := "Name,Duration,Start,Finish,Predecessors\nAll,4,Mon 3/15/27,Thu 3/18/27,\nDig,2,Mon 3/15/27,Tue 3/16/27,\nPour,2,Wed 3/17/27,Thu 3/18/27,2"
	assert.Equal(t, []string{"2 2/0", "3 2/0 <2"}, outline(imported(t, byDates)))
}

func TestARowThatOnlyResemblesASummaryIsKept(t *testing.T) {
	response := imported(t, "ID,Duration,Predecessors,Cost\n1,9,,30\n2,5,,10\n3,4,2,20\n4,1,3,5")
	assert.EqualValues(t, 4, response.GetSummary().GetActivities())
	assert.Equal(t, map[string]int{"possible_summaries": 1}, warnings(response))

	for name, content := range map[string]string{
		"too short":        "ID,Duration,Predecessors,Cost\n1,5,,30\n2,5,,10\n3,4,2,20",
		"floors":           "ID,Level,Duration,Predecessors,Cost\n1,1,5,,30\n2,2,5,1,10\n3,3,4,2,25",
		"one WBS node":     "ID,WBS,Duration,Predecessors,Cost\n1,1,5,,30\n2,1,5,1,10\n3,1.1,4,2,25",
		"unrelated dotted": "ID,Duration,Predecessors,Cost\n1,5,,30\n1.1,5,1,10\n2,4,1.1,25",
	} {
		assert.EqualValues(t, 3, imported(t, content).GetSummary().GetActivities(), name)
	}
}

func TestColumnsCanBeMappedByHeadingOrLetter(t *testing.T) {
	const content = "Ticket,Effort,Waits for,Cost,Cost,Owner\nA,5,,1,10,Ann\nB,2,A,2,20,Bo"
	assert.Contains(t, refusal(t, content, &pb.ImportOptions{Columns: map[string]string{"duration": "Effort"}}), `columns D and E are both headed "Cost"`)
	response := imported(t, content, &pb.ImportOptions{Columns: map[string]string{"id": "ticket", "duration": "Effort", "predecessors": "Waits for", "cost": "E"}})
	assert.Equal(t, []string{"A 5/10", "B 2/20 <A"}, outline(response))
	assert.Equal(t, map[string]int{"unused_columns": 2}, warnings(response))
	assert.Contains(t, refusal(t, content, &pb.ImportOptions{Columns: map[string]string{"duration": "Efort"}}), `options.columns: no column is headed "Efort"`)
	assert.Contains(t, refusal(t, content, &pb.ImportOptions{Columns: map[string]string{"colour": "Owner"}}), `there is no field "colour"`)
}

func TestAmbiguityIsNeverSettledInSilence(t *testing.T) {
	const semicolons = "ID;Duration;Cost\nA;4.5;1.500"
	assert.Contains(t, refusal(t, semicolons), `row 2, column C ("Cost"): "1.500" may have a decimal mark or a thousands separator`)
	assert.Equal(t, []string{"A 4/1500"}, outline(imported(t, "ID;Duration;Cost\nA;4;1.500", &pb.ImportOptions{DecimalSeparator: ","})))
	assert.Equal(t, map[string]int{"guessed_numbers": 1}, warnings(imported(t, "ID,Duration,Cost\nA,4,\"1,500\"")))

	response := imported(t, "ID,Duration,Cost,Start\nA,4,1,03/04/2027")
	assert.Empty(t, response.GetInstance().GetCalendar().GetStartDate())
	assert.Equal(t, map[string]int{"ambiguous_dates": 1, "unused_columns": 1}, warnings(response))
	for _, date := range []string{"13/04/2027", "Tue 4/13/27", "13.04.2027", "13-Apr-27", "April 13, 2027 8:00 AM", "mar 13 abr 2027", "2027-4-13"} {
		assert.Equal(t, "2027-04-13", imported(t, "ID;Duration;Start\nA;4;"+date).GetInstance().GetCalendar().GetStartDate(), date)
	}
}

func TestATablesFaultsNameTheFileRowAndColumn(t *testing.T) {
	for rows, want := range map[string]string{
		"2,Pour,soon,1,5":      `site.txt, row 3, column C ("Duration"): "soon" is not a length of time`,
		"2,Pour,-1,1,5":        `row 3, column C ("Duration"): "-1" is negative`,
		"2,Pour,3m,1,5":        "may be minutes or months",
		"2,Pour,,1,5":          `row 3, column C ("Duration"): "2" has no duration`,
		"2,Pour,1e12,1,5":      "above the limit",
		"2,Pour,3,9,5":         `row 3, column D ("Predecessors"): "9" names no single activity`,
		"2,Pour,3,1-2,5":       `"1-2" names no single activity`,
		"2,Pour,3,1FS+2 ft3,5": `the lag "+2 ft3" is not a length of time`,
		"2,Pour,3,2,5":         "links the activity to itself",
		"2,Pour,3,1,5x":        `row 3, column E ("Cost"): "5x" is not a number`,
		"2,Pour,3,1,NaN":       `"NaN" is not a number`,
		"2,Pour,3,1,(5)":       `"(5)" is negative`,
		"1,Pour,3,,5":          "the id is repeated from row 2 under another name",
		"2,Pour,3,1,1,5":       "row 3: the row has 6 cells under 5 headings",
		"2,\"Pour,3,1,5\n3,,1": "row 3: a quotation mark is not closed",
		"2,,3,3,5\n3,,3,2,5":   "the links form a cycle",
	} {
		assert.Contains(t, refusal(t, "ID,Name,Duration,Predecessors,Cost\n1,Dig,5,,10\n"+rows), want)
	}
	assert.Contains(t, refusal(t, "ID,Name,Cost\n1,Dig,5"), "--column duration=HEADING")
	assert.Len(t, strings.Split(refusal(t, "ID,Duration,Cost\n1,x,y\n2,z,3"), "\n"), 3, "all faults come at once")
}
