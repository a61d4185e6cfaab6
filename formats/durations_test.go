package formats_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func durationTable(content string) *pb.ImportOptions {
	return &pb.ImportOptions{DurationTable: []byte(content)}
}

func TestRealDurationsAreReadAsPeopleTypeThem(t *testing.T) {
	dated := &pb.ContractTerms{StartDate: "2027-03-01"}
	converted, err := protojson.Marshal(imported(t, cottage, dated).GetInstance())
	require.NoError(t, err)
	for _, table := range []string{
		"ID,Duration (days)|A20,15|A40,5",
		"Activity ID,Original Duration,Actual Duration|a20,10,15|a30,15,|a40,10,5",
		"Activity,Planned (d),Actual (d)|Slab,10,15|Roof,10,5|Shell,25,20|Total,20,20",
		"As-built record||No.,Task ID,Weeks taken|1,A20,3|2,A40,1",
		"Actividad;Duración real|;horas|A20;120,0|A40;40,0",
		"ID,Duration|A20,3 wks|A40,4.6|A40,5|Total,20",
		"ID,Duration,Actual start,Actual finish|A20,10,08/03/2027,26/03/2027|A30,15,29/03/2027,|A40,10,19/04/2027,23/04/2027",
	} {
		for _, schedule := range []string{cottage, string(converted)} {
			response, err := formats.Import(request(schedule, dated, durationTable(typed(table))))
			if assert.NoError(t, err, table) {
				assert.Equal(t, map[string]int32{"A20": 15, "A40": 5}, response.GetDurations().GetPeriods(), table)
			}
		}
	}
	assert.Nil(t, imported(t, cottage).GetDurations())
}

func TestRealDurationsAreInTheInstancesPeriods(t *testing.T) {
	for table, want := range map[string]int32{"ID,Duration\nA20,2": 16, "ID,Duration (periods)\nA20,2": 2, "ID,Hours\nA20,0.1": 1} {
		options := durationTable(table)
		options.Period = pb.PeriodUnit_PERIOD_UNIT_HOUR
		assert.Equal(t, map[string]int32{"A20": want}, imported(t, cottage, options).GetDurations().GetPeriods(), table)
	}
}

func TestABadDurationTableNamesItsRowAndCause(t *testing.T) {
	for table, want := range map[string]string{
		"ID,Duration|A20,3|Z,4":                          `row 3, column A ("ID"): the project has no activity "Z"`,
		"ID,Duration|A20,-3":                             `row 2, column B ("Duration"): "-3" is negative`,
		"ID,Duration|A20,1e9":                            "above the limit",
		"ID,Duration|A20,3|A20,4":                        `activity "A20" has another duration in row 2`,
		"ID,Duration|A20,":                               "no row gives the duration of an activity",
		"ID,Colour|A20,red":                              `it needs columns headed "ID" and "Duration"`,
		"ID,Start,Finish|A20,2027-03-01,2027-03-05":      "the project has no calendar",
		"ID,Actual duration,Real duration|A20,3,4|A30,1": `either column B ("Actual duration") or column C ("Real duration") may be the duration`,
	} {
		got := refusal(t, cottage, durationTable(typed(table)))
		assert.Contains(t, got, want)
		assert.Contains(t, got, "options.duration_table: the duration table")
	}
}

func TestTrackedDurationsOfRealProjectsAreReadWhole(t *testing.T) {
	tables, err := filepath.Glob("../../shared/instances/packaged/*.actual.csv")
	require.NoError(t, err)
	if len(tables) == 0 && os.Getenv("CI") != "true" {
		t.Skip("the real projects are not beside this checkout")
	}
	require.NotEmpty(t, tables)
	for _, path := range tables {
		table, err := os.ReadFile(path)
		require.NoError(t, err)
		instance, err := os.ReadFile(strings.TrimSuffix(path, ".actual.csv") + ".json")
		require.NoError(t, err)
		response := imported(t, string(instance), durationTable(string(table)))
		assert.Len(t, response.GetDurations().GetPeriods(), strings.Count(strings.TrimSpace(string(table)), "\n"), path)
		assert.Empty(t, warnings(response), path)
	}
}

func ranges(response *pb.ImportProjectResponse) map[string][3]int32 {
	found := make(map[string][3]int32)
	for _, a := range response.GetInstance().GetActivities() {
		if mode := a.GetModes()[0]; mode.Shortest != nil {
			found[a.GetId()] = [3]int32{mode.GetShortest(), mode.GetDuration(), mode.GetLongest()}
		}
	}
	return found
}

func TestATableGivesEachActivityItsRange(t *testing.T) {
	for _, table := range []string{
		"ID,Duration,Optimistic,Pessimistic|A,10,5,20|B,4,,",
		"ID,Duration (weeks),Best case,Worst case|A,2,1,4|B,1,,",
		"ID,Duration,Min duration,Max duration|A,10,5,20|B,4,-,-",
		"ID,Duration,Optimistic,Pessimistic|A,10,-50%,+100%|B,4,,",
		"ID,Duration,Optimistic (%),Pessimistic (%)|A,10,50,200|B,4,,",
		"ID,a,m,b|A,5,8.75,20",
	} {
		assert.Equal(t, map[string][3]int32{"A": {5, 10, 20}}, ranges(imported(t, typed(table))), table)
	}
	response := imported(t, typed("ID,Duration,Cost,Optimistic,Pessimistic|A,10,1,,14|B,4,1,5,9|C,4,1,soon,9"))
	assert.Equal(t, map[string][3]int32{"A": {10, 10, 14}}, ranges(response))
	assert.Equal(t, 2, warnings(response)["bad_ranges"])
}

func TestProjectXMLGivesEachActivityItsRange(t *testing.T) {
	const duration1, duration3, duration4, duration5 = "188743783", "188743785", "188743955", "188743956"
	project := func(low, high, lowAlias, highAlias string) string {
		declared := func(id, alias string) string {
			return "<ExtendedAttribute><FieldID>" + id + "</FieldID><Alias>" + alias + "</Alias></ExtendedAttribute>"
		}
		value := func(id, hours string) string {
			return "ExtendedAttribute=<FieldID>" + id + "</FieldID><Value>PT" + hours + "H0M0S</Value>"
		}
		return projectXML("<ExtendedAttributes>"+declared(low, lowAlias)+declared(high, highAlias)+"</ExtendedAttributes>",
			"1 hours=80 "+value(low, "40")+" "+value(high, "160"), "2 hours=8 "+value(low, "0")+" "+value(high, "0"))
	}
	want := map[string][3]int32{"1": {5, 10, 20}}
	assert.Equal(t, want, ranges(imported(t, project(duration1, duration3, "", ""))))
	assert.Equal(t, want, ranges(imported(t, project(duration5, duration4, "Optimistic Dur.", "Pessimistic Dur."))))
	assert.Empty(t, ranges(imported(t, project(duration1, duration3, "Curing", "Lead time"))))
}
