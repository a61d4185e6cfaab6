package workbook

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/table"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

var templateHelp = [][]any{
	{"Column", "What to write"},
	{"ID", "Any text, different for each activity."},
	{"Name", "Optional."},
	{"Duration", `A number in the heading's unit, or text such as "2 weeks" or "3d 4h". A milestone takes 0.`},
	{"Predecessors", "IDs parted by semicolons. Add FS, SS, FF or SF and a lag where needed: 3; 4FS+2d; 7SS-25%."},
	{"Cost", "What the contractor spends on the activity."},
	{"Earned value", "Optional: what the client owes for it. Leave the whole column empty to use cost plus --markup."},
	{"Crash duration", "Optional: the duration of a faster way to do the activity."},
	{"Crash cost", "The whole cost of that faster way. For more ways, repeat the row with the same ID."},
	{"Milestone", "Optional: yes marks an activity for --pay-at milestones."},
	{"Package", "Optional: the part of the work that it belongs to, such as Shell, or Shell > Frame. Stages can name these."},
	{"Optimistic, Pessimistic", "Optional: the shortest and longest that it may take, for a simulation."},
	{"Then run", "paysched solve FILE.xlsx --payments 4 --retention 10% --annual-rate 8%"},
}

// templateTable lists an instance's activities as the table reader takes them.
func templateTable(instance *pb.Instance) [][]any {
	unit := "days"
	if instance.GetCalendar().GetPeriod() == pb.PeriodUnit_PERIOD_UNIT_HOUR {
		unit = "hours"
	}
	activities := instance.GetActivities()
	arrow := slices.ContainsFunc(activities, func(a *pb.Activity) bool { return a.GetStartEvent() != "" })
	header := []any{
		"ID", "Name", "Duration (" + unit + ")", "Predecessors", "Cost", "Earned value", "Crash duration (" + unit + ")", "Crash cost", "Milestone",
		"Package", "Optimistic (" + unit + ")", "Pessimistic (" + unit + ")",
	}
	if arrow {
		header = append(header, "Start event", "End event")
	}
	// Without it, a mode that lasts as long as the first could be a row for a resource.
	numbersModes := slices.ContainsFunc(activities, func(a *pb.Activity) bool {
		modes := a.GetModes()
		return len(modes) > 1 && slices.ContainsFunc(modes[1:], func(m *pb.Mode) bool { return m.GetDuration() == modes[0].GetDuration() })
	})
	if numbersModes {
		header = append(header, "Mode")
	}
	amount := func(value float64) any {
		if value == 0 {
			return nil
		}
		return value
	}
	rows, paths := [][]any{header}, packagePaths(instance)
	for _, a := range activities {
		modes := a.GetModes()
		for i, mode := range modes {
			row := []any{a.GetId(), a.GetName(), mode.GetDuration(), templateLinks(a, unit[:1]), amount(mode.GetCost()), amount(a.GetEarnedValue()), nil, nil, nil}
			if i > 0 {
				row[4] = mode.GetCost()
			}
			if a.GetMilestone() {
				row[8] = "yes"
			}
			row = append(row, paths[a.GetPackage()], nil, nil)
			if mode.Shortest != nil {
				row[10], row[11] = mode.GetShortest(), mode.GetLongest()
			}
			if arrow {
				row = append(row, a.GetStartEvent(), a.GetEndEvent())
			}
			if numbersModes {
				row = append(row, i+1)
			}
			if rows = append(rows, row); len(modes) == 2 && modes[1].GetDuration() < modes[0].GetDuration() {
				row[6], row[7] = modes[1].GetDuration(), modes[1].GetCost()
				break
			}
		}
	}
	return rows
}

// packagePaths gives, by id, the names from the top down to each package.
func packagePaths(instance *pb.Instance) map[string]string {
	byID := make(map[string]*pb.Package)
	for _, p := range instance.GetPackages() {
		byID[p.GetId()] = p
	}
	paths := make(map[string]string)
	for id, p := range byID {
		var names []string
		for ; p != nil && len(names) < source.MaxPackageDepth; p = byID[p.GetParent()] {
			names = slices.Insert(names, 0, cmp.Or(p.GetName(), p.GetId()))
		}
		paths[id] = strings.Join(names, table.PathSeparator)
	}
	return paths
}

func templateLinks(a *pb.Activity, unit string) string {
	var links []string
	for _, link := range a.GetPredecessors() {
		kind := map[pb.LinkType]string{
			pb.LinkType_LINK_TYPE_START_TO_START: "SS", pb.LinkType_LINK_TYPE_FINISH_TO_FINISH: "FF", pb.LinkType_LINK_TYPE_START_TO_FINISH: "SF",
		}[link.GetType()]
		if link.GetLag() != 0 {
			kind = fmt.Sprintf("%s%+d%s", cmp.Or(kind, "FS"), link.GetLag(), unit)
		}
		links = append(links, link.GetActivity()+kind)
	}
	return strings.Join(links, "; ")
}

// Template lists an instance's activities in a workbook that the table reader takes.
func Template(instance *pb.Instance) ([]byte, error) {
	const sheet, help = "Activities", "How to fill in"
	const moneyFormat, textFormat = 4, 49
	book := excelize.NewFile()
	defer book.Close()
	var faults []error
	style := func(s excelize.Style) int {
		id, err := book.NewStyle(&s)
		faults = append(faults, err)
		return id
	}
	// As text, a list such as 1,2 or 3-4 is not turned into a number or a date.
	asText, asMoney := style(excelize.Style{NumFmt: textFormat}), style(excelize.Style{NumFmt: moneyFormat})
	heading := style(headingStyle())
	_, err := book.NewSheet(help)
	faults = append(faults, err, book.SetSheetName(book.GetSheetName(0), sheet),
		book.SetColStyle(sheet, "A:B", asText), book.SetColStyle(sheet, "D", asText),
		book.SetColStyle(sheet, "E:F", asMoney), book.SetColStyle(sheet, "H", asMoney),
		book.SetColWidth(sheet, "A", "A", 12), book.SetColWidth(sheet, "B", "B", 40), book.SetColWidth(sheet, "C", "O", 21),
		book.SetColWidth(help, "A", "A", 24), book.SetColWidth(help, "B", "B", 95),
		book.SetPanes(sheet, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	for k, rows := range [][][]any{templateTable(instance), templateHelp} {
		name := []string{sheet, help}[k]
		for i, row := range rows {
			faults = append(faults, book.SetSheetRow(name, fmt.Sprintf("A%d", i+1), &row))
		}
		faults = append(faults, book.SetCellStyle(name, "A1", fmt.Sprintf("%c1", 'A'+len(rows[0])-1), heading))
	}
	content, err := book.WriteToBuffer()
	if err := errors.Join(append(faults, err)...); err != nil {
		return nil, fmt.Errorf("building the workbook: %w", err)
	}
	return content.Bytes(), nil
}
