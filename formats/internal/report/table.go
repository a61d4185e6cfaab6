package report

import (
	"fmt"

	"github.com/paysched/paysched/formats/internal/plantable"
	"github.com/paysched/paysched/internal/wording"
)

// shownTable is a small table of an analysis, in words.
type shownTable struct {
	Title, Currency string
	Lead, Remarks   []string
	Headings        []shownCell
	Rows            []shownRow
}

type shownRow struct {
	Marked bool
	Cells  []shownCell
}

type shownCell struct {
	Text    string
	Numeric bool
}

// Show words a table. It is nil for one without a title.
func (p project) Show(table plantable.Table) *shownTable {
	if table.Title == "" {
		return nil
	}
	shown := &shownTable{Title: table.Title, Currency: p.Currency(), Remarks: table.Remarks}
	if len(table.Preface) > 0 {
		shown.Title, shown.Lead = table.Preface[0], table.Preface[1:]
	}
	for _, column := range table.Columns {
		shown.Headings = append(shown.Headings, shownCell{Text: column.Heading})
	}
	for i := range table.Rows {
		row := shownRow{Marked: table.Marked != nil && table.Marked(i)}
		for k, cell := range table.Row(i) {
			_, isText := cell.(string)
			row.Cells = append(row.Cells, shownCell{Text: p.Cell(cell), Numeric: !isText})
			if !isText && cell != nil {
				shown.Headings[k].Numeric = true
			}
		}
		shown.Rows = append(shown.Rows, row)
	}
	return shown
}

// Cell words a cell of an analysis, where cents on large sums are noise.
func (p project) Cell(cell any) string {
	switch value := cell.(type) {
	case nil:
		return ""
	case plantable.Money:
		if p.Evaluation.GetContractPrice() >= 100_000 {
			return wording.Number(float64(value), 0)
		}
		return wording.Amount(float64(value))
	case plantable.Share:
		return percent(float64(value))
	case plantable.Date:
		return wording.Day(string(value))
	case int32:
		return wording.Whole(value)
	}
	return wording.Isolate(fmt.Sprint(cell))
}
