package formats_test

import (
	"errors"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/xuri/excelize/v2"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

var workbookRows = [][]any{{"ID", "Name", "Duration", "Predecessors", "Cost"}, {1, "Dig", 5, nil, 1.234}, {2, "Pour", "2d 4h", 1, 2000}}

func TestAWorkbooksStoredNumbersAreNeverAmbiguous(t *testing.T) {
	assert.Equal(t, []string{"1 5/1.234", "2 3/2000 <1"}, outline(imported(t, workbook(t, workbookRows))))
	asText := workbook(t, workbookRows, func(book *excelize.File) error { return book.SetCellStr("Sheet1", "E2", "1.234") })
	assert.Contains(t, refusal(t, asText), `sheet "Sheet1", row 2, column E ("Cost"): "1.234" may have a decimal mark`)
}

func TestTheActivityTableIsFoundAmongOtherSheets(t *testing.T) {
	content := workbook(t, [][]any{{"ID", "Duration", "Risk"}, {"X", 9, "high"}}, func(book *excelize.File) error {
		_, err := book.NewSheet("Plan")
		return errors.Join(err, book.SetSheetRow("Plan", "B3", &workbookRows[0]), book.SetSheetRow("Plan", "B4", &workbookRows[1]))
	})
	response := imported(t, content)
	assert.Equal(t, []string{"1 5/1.234"}, outline(response))
	assert.Equal(t, map[string]int{"other_sheets": 1}, warnings(response))
	assert.Equal(t, []string{"X 9/0"}, outline(imported(t, content, &pb.ImportOptions{Sheet: "sheet1"})))
	assert.Contains(t, refusal(t, content, &pb.ImportOptions{Sheet: "Costs"}), `options.sheet: the workbook has no sheet "Costs"; it has "Sheet1", "Plan"`)
}

func TestAFormulaWithoutASavedValueIsNotReadAsZero(t *testing.T) {
	content := workbook(t, [][]any{workbookRows[0], {1, "Dig", 5}}, func(book *excelize.File) error { return book.SetCellFormula("Sheet1", "E2", "C2*100") })
	assert.Contains(t, refusal(t, content), "the formula has no saved value")
}

func TestDatesAreReadInEitherDateSystem(t *testing.T) {
	for _, from1904 := range []bool{false, true} {
		content := workbook(t, [][]any{{"ID", "Duration", "Start"}, {1, 5}}, func(book *excelize.File) error {
			return errors.Join(book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}),
				book.SetCellValue("Sheet1", "C2", time.Date(2027, 3, 4, 8, 0, 0, 0, time.UTC)))
		})
		assert.Equal(t, "2027-03-04", imported(t, content).GetInstance().GetCalendar().GetStartDate())
	}
}

func TestIndentedCellsMakeAnOutline(t *testing.T) {
	rows := [][]any{workbookRows[0], {1, "Shell", 5, nil, 30}, {2, "Walls", 5, nil, 10}, {3, "Doors", 2, nil, 20}, {4, "Paint", 1, 1, 5}}
	content := workbook(t, rows, func(book *excelize.File) error {
		style, err := book.NewStyle(&excelize.Style{Alignment: &excelize.Alignment{Horizontal: "left", Indent: 1}})
		return errors.Join(err, book.SetCellStyle("Sheet1", "B3", "B4", style))
	})
	assert.Equal(t, []string{"2 5/10", "3 2/20", "4 1/5 <2 <3"}, outline(imported(t, content)))
}

func TestACodeStoredAsANumberIsReadAsExcelShowsIt(t *testing.T) {
	rows := [][]any{workbookRows[0], {nil, "Dig", 5, nil, 10}, {2, "Pour", 2, "1.1SS", 20}}
	content := workbook(t, rows, func(book *excelize.File) error { return book.SetCellDefault("Sheet1", "A2", "1.1000000000000001") })
	assert.Equal(t, []string{"1.1 5/10", "2 2/20 <1.1:SS"}, outline(imported(t, content)))
}
