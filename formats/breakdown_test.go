package formats_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// breakdown writes each activity's name after those of the packages above it.
func breakdown(response *pb.ImportProjectResponse) (paths []string) {
	packages := make(map[string]*pb.Package)
	for _, p := range response.GetInstance().GetPackages() {
		packages[p.GetId()] = p
	}
	for _, a := range response.GetInstance().GetActivities() {
		path := a.GetName()
		for p := packages[a.GetPackage()]; p != nil; p = packages[p.GetParent()] {
			path = p.GetName() + "/" + path
		}
		paths = append(paths, path)
	}
	return paths
}

func TestEveryKindOfOutlineGivesPackages(t *testing.T) {
	indented := func(cell string, indent int) func(*excelize.File) error {
		return func(book *excelize.File) error {
			style, err := book.NewStyle(&excelize.Style{Alignment: &excelize.Alignment{Horizontal: "left", Indent: indent}})
			return errors.Join(err, book.SetCellStyle("Sheet1", cell, cell, style))
		}
	}
	tables := []string{workbook(t,
		[][]any{{"Name", "Duration", "Cost"}, {"Ground"}, {"Dig", 5, 1}, {"Shell"}, {"Walls", 5, 2}, {"Top"}, {"Roof", 5, 3}},
		indented("A3", 1), indented("A5", 1), indented("A6", 1), indented("A7", 2),
	)}
	for _, table := range []string{
		"Name,Outline level,Duration,Cost|House,0,15,6|Ground,1,5,1|Dig,2,5,1|Shell,1,10,5|Walls,2,5,2|Top,2,5,3|Roof,3,5,3",
		"WBS,Name,Duration,Cost|1,Ground,,|1.1,Dig,5,1|2,Shell,,|2.1,Walls,5,2|2.2,Top,,|2.2.1,Roof,5,3",
		"ID,Name,Duration,Cost|1,Ground,,1|1.1,Dig,5,1|2,Shell,,5|2.1,Walls,5,2|2.2,Top,,3|2.2.1,Roof,5,3",
		"Name,Duration,Cost|Ground,,|  Dig,5,1|Shell,,|  Walls,5,2|  Top,,|    Roof,5,3",
		"ID,Name,Parent ID,Duration,Cost|1,Dig,G,5,1|2,Walls,S,5,2|3,Roof,T,5,3|T,Top,S,5,3|S,Shell,0,10,5|G,Ground,0,5,1",
		"ID,Subject,Parent,Duration,Cost|1,Dig,1.0E+01,5,1|2,Walls,2.0E+01,5,2|3,Roof,3.0E+01,5,3|30,Top,2.0E+01,5,3|20,Shell,,10,5|10,Ground,,5,1",
		"Name,Parent task,Duration,Cost|Shell,,,|Ground,,,|Dig,Ground,5,1|Walls,Shell,5,2|Top,Shell,,|Roof,Top,5,3",
		"Name,Package,Duration,Cost|Dig,Ground,5,1|Walls,Shell,5,2|Roof,Shell > Top,5,3",
		"Name,Parent,Duration,Cost|Dig,Ground,5,1|Walls,Shell,5,2|Roof,Shell > Top,5,3",
		"Activity ID,Name,WBS Code,WBS Name,Duration,Cost|A1,Dig,H.1,Ground,5,1|A2,Walls,H.2,Shell,5,2|A3,Roof,H.2.1,Top,5,3",
	} {
		tables = append(tables, typed(table))
	}
	for _, table := range tables {
		response := imported(t, table)
		assert.Equal(t, []string{"Ground/Dig", "Shell/Walls", "Shell/Top/Roof"}, breakdown(response), "%.200q", table)
		assert.InDelta(t, 6, response.GetSummary().GetTotalCost(), 1e-9, "%.200q", table)
	}
	for _, table := range []string{
		"ID,Name,Duration,Cost|,Ground,,|1,Dig,5,1|,Shell,,|2,Walls,5,2|3,Roof,5,3",
		"ID,Name,Duration,Cost|Ground|1,Dig,5,1|Shell|2,Walls,5,2|3,Roof,5,3",
		"Phase,Name,Duration,Cost|Ground,Dig,5,1|Shell,Walls,5,2|,Roof,5,3",
		"WBS,Phase,Name,Duration,Cost|1.1,Ground,Dig,5,1|2.1,Shell,Walls,5,2|2.2,Shell,Roof,5,3",
	} {
		assert.Equal(t, []string{"Ground/Dig", "Shell/Walls", "Shell/Roof"}, breakdown(imported(t, typed(table))), table)
	}
}

func TestAnUnknownOrCircularParentIsNamed(t *testing.T) {
	assert.Contains(t, refusal(t, typed("ID,Parent,Duration|S,,|A,S,1|B,X,1")), `row 4, column B ("Parent"): the parent "X" names no single row`)
	assert.Contains(t, refusal(t, typed("ID,Parent,Duration|S,T,|T,S,|B,S,1")), `row 2, column B ("Parent"): "S" lies within itself`)
}

func TestTheTemplateKeepsTheBreakdownAndTheRanges(t *testing.T) {
	content, err := os.ReadFile("../examples/school.csv")
	require.NoError(t, err)
	school := imported(t, string(content))
	require.Contains(t, strings.Join(breakdown(school), "\n"), "Envelope/Roof/Roof deck")
	require.NotEmpty(t, ranges(school))
	template, err := formats.Template(school.GetInstance())
	require.NoError(t, err)
	again := imported(t, string(template))
	assert.Equal(t, breakdown(school), breakdown(again))
	assert.Equal(t, ranges(school), ranges(again))
	assert.Equal(t, outline(school), outline(again))
	assert.Empty(t, warnings(again))
}
