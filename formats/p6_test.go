package formats_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/xuri/excelize/v2"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func TestP6XMLGivesItsProjectAndNotItsBaseline(t *testing.T) {
	response := imported(t, fixture(t, "wharf.xml"))
	instance, summary := response.GetInstance(), response.GetSummary()
	assert.Equal(t, []string{"W10 6/28100.5", "W20 5/0 <W10:SS+4", "W30 3/9000 <W20", "W40 0/0 <W30:FF"}, outline(response))
	assert.Equal(t, "W10 0-6, W20 4-9, W30 14-17 start>=14, W40 17-17", timeline(t, response))
	assert.Equal(t, []string{"Primavera P6 XML", "Quai côté est", "NZD", "2027-03-24", "2027-03-24"},
		[]string{summary.GetFormat(), instance.GetName(), instance.GetCurrency(), summary.GetFinishDate(), summary.GetFileFinishDate()})
	assert.EqualExportedValues(t, &pb.Calendar{StartDate: "2027-03-01", WorkingWeekdays: []int32{1, 2, 3, 4, 5}, Holidays: []string{"2027-03-08"}, HoursPerDay: 9}, instance.GetCalendar())
	assert.Equal(t, map[string]int{"kept_dates": 1, "resource_limits": 1}, warnings(response))

	priced := imported(t, fixture(t, "wharf.xml"), &pb.ImportOptions{ResourcePrices: map[string]float64{"rig": 100}})
	assert.Equal(t, "W10 6/25400.5", outline(priced)[0])
}

func TestP6XMLMayHoldSeveralProjects(t *testing.T) {
	content := edited(t, fixture(t, "wharf.xml"), "BaselineProject>", "Project>")
	assert.Contains(t, refusal(t, content), `"WHARF" (id 2, 4 tasks), "WHARF - B1" (id 3, 1 task)`)
	assert.Equal(t, []string{"W10 100/0"}, outline(imported(t, content, &pb.ImportOptions{Project: "3"})))
}

func TestDamagedP6XMLIsReportedByLine(t *testing.T) {
	content := fixture(t, "wharf.xml")
	assert.Contains(t, refusal(t, edited(t, content, "<PlannedDuration>45<", "<PlannedDuration>soon<")), `line 22, element PlannedDuration: "soon" is not a number`)
	assert.Contains(t, refusal(t, edited(t, content, "Start to Start", "Beside")), `element Type: "Beside" is no type of link`)
	assert.Contains(t, refusal(t, content[:len(content)-30]), "malformed or cut short")
	assert.Contains(t, refusal(t, "<APIBusinessObjects/>"), "the file has no activities")
}

func withSheets(sheets map[string][][]any) func(*excelize.File) error {
	return func(book *excelize.File) (err error) {
		for name, rows := range sheets {
			_, created := book.NewSheet(name)
			for i := range rows {
				err = errors.Join(err, created, book.SetSheetRow(name, fmt.Sprint("A", i+1), &rows[i]))
			}
		}
		return err
	}
}

func TestP6sExcelExportIsReadWithItsOtherSheets(t *testing.T) {
	sheets := map[string][][]any{
		"TASK": {
			{"task_code", "wbs_id", "task_name", "target_drtn_hr_cnt", "delete_record_flag"},
			{"Tunnus", "WBS Code", "Nimi", "Kesto(h)", "Poista"},
			{"A", "MILL", "Dig", 40}, {"B", "MILL.1", "Pour", 80}, {"X", "MILL.1", "Gone", 8, "d"}, {"C", "MILL.2", "Open", 0},
		},
		"TASKPRED": {
			{"pred_task_id", "task_id", "pred_type", "PREDTASK__status_code", "lag_hr_cnt"},
			{"Predecessor", "Successor", "Relationship Type", "(*)Predecessor Activity Status", "Lag(h)"},
			{"A", "B", "SS", "Not Started", 16}, {"B", "C", "FS", "Not Started", 0}, {"Z", "A", "FS", "Not Started", 0},
		},
		"TASKRSRC": {{"task_id", "start_date", "end_date", "target_cost"}, {"Activity ID", "(*)Start", "(*)Finish", "Budgeted Cost($)"}, {"A", nil, nil, 70}, {"A", nil, nil, 30}},
		"PROJCOST": {{"task_id", "target_cost"}, {"Activity ID", "Budgeted Cost($)"}, {"B", 250}},
		"USERDATA": {{"user_data"}, {"UserSettings Do Not Edit"}},
	}
	want := []string{"A 5/100", "B 10/250 <A:SS+2", "C 0/0 <B"}
	response := imported(t, workbook(t, nil, withSheets(sheets)))
	assert.Equal(t, want, outline(response))
	assert.Equal(t, map[string]int{"external_links": 1}, warnings(response))

	// The export's default columns have dates and no duration.
	sheets["TASK"] = [][]any{
		{"Exported for the tender"}, {"TASK_CODE", "status_code ", "start_date", "end_date"}, {"Activity ID", "Activity Status", "(*)Start", "(*)Finish"},
		{"A", "Not Started", "01-Mar-27", "05-Mar-27"}, {"B", "Not Started", "03-Mar-27*", "16-Mar-27"}, {"C", "Not Started", nil, "16-Mar-27"},
	}
	response = imported(t, workbook(t, nil, withSheets(sheets)))
	assert.Equal(t, want, outline(response))
	assert.Equal(t, "A 0-5, B 2-12, C 12-12", timeline(t, response))
}
