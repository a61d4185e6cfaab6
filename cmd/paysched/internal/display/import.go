package display

import (
	"fmt"
	"strconv"
	"strings"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

// ImportSummary gives a line on what was read, and one on its finish if it has dates.
func ImportSummary(s *pb.ImportSummary) []string {
	lines := []string{fmt.Sprintf("%s: %d activities, %d links, total cost %s, contract price %s, critical path %d periods", s.GetFormat(),
		s.GetActivities(), s.GetLinks(), wording.Amount(s.GetTotalCost()), wording.Amount(s.GetContractPrice()), s.GetCriticalPath())}
	if s.GetPackages() > 0 {
		lines = append(lines, "work breakdown: "+wording.Count(s.GetPackages(), "package"))
	}
	switch ours, theirs := s.GetFinishDate(), s.GetFileFinishDate(); {
	case ours != "" && theirs != "":
		lines = append(lines, "finish: "+ours+" (the file says "+theirs+")")
	case ours != "":
		lines = append(lines, "finish: "+ours)
	}
	return lines
}

// TableReading says which of a table's columns were taken, as --column names them, and which
// were left.
func TableReading(table *pb.TableReading) (lines []string) {
	quoted := func(heading string) string { return wording.Isolate(strconv.Quote(heading)) }
	var taken, left []string
	for _, column := range table.GetTaken() {
		reading := column.GetField() + "=" + quoted(column.GetHeading())
		if meaning := column.GetMeaning(); meaning != "" {
			reading += " (" + meaning + ")"
		}
		taken = append(taken, reading)
	}
	for _, heading := range table.GetLeft() {
		left = append(left, quoted(heading))
	}
	if len(taken) > 0 {
		lines = append(lines, table.GetTable()+": columns taken: "+strings.Join(taken, ", "))
	}
	if len(left) > 0 {
		const mostNamed = 20
		lines = append(lines, table.GetTable()+": columns left: "+wording.List(left, mostNamed))
	}
	for _, remark := range table.GetRemarks() {
		lines = append(lines, table.GetTable()+": "+remark)
	}
	return lines
}
