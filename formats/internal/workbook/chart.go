package workbook

import (
	"fmt"

	"github.com/xuri/excelize/v2"

	"github.com/paysched/paysched/formats/internal/plantable"
)

// addBand draws a table's band above it. It must come before the rows are streamed.
func (p *page) addBand(book *excelize.File) error {
	const pixelsPerCharacter, pixelsPerRow = 7, 17
	sheet, first, last := p.table.Title, p.headingRow()+1, p.headingRow()+p.table.Rows
	cells := func(column int) string {
		return fmt.Sprintf("'%s'!$%s$%d:$%[2]s$%[4]d", sheet, columnName(column), first, last)
	}
	series := func(heading string, fill excelize.Fill) excelize.ChartSeries {
		column := p.table.Index(heading)
		return excelize.ChartSeries{
			Name:       fmt.Sprintf("'%s'!$%s$%d", sheet, columnName(column), p.headingRow()),
			Categories: cells(0),
			Values:     cells(column),
			Fill:       fill,
			Marker:     excelize.ChartMarker{Symbol: "none"},
		}
	}
	unfilled := excelize.Fill{Type: "pattern", Pattern: 1}
	band := &excelize.Chart{
		Type:      excelize.AreaStacked,
		Series:    []excelize.ChartSeries{series(plantable.BandLow, unfilled), series(plantable.BandWidth, solid("F3D9B8"))},
		Dimension: excelize.ChartDimension{Width: uint(pixelsPerCharacter * (p.width - margin)), Height: pixelsPerRow * chartRows},
		Format:    excelize.GraphicOptions{Positioning: "oneCell"},
		Legend:    excelize.ChartLegend{Position: "bottom"},
		XAxis:     excelize.ChartAxis{Font: excelize.Font{Color: "000000"}, Alignment: excelize.Alignment{TextRotation: -45}},
		YAxis:     excelize.ChartAxis{Font: excelize.Font{Color: "000000"}, MajorGridLines: true, NumFmt: excelize.ChartNumFmt{CustomNumFmt: "#,##0"}},
	}
	if _, dated := p.table.Row(0)[0].(plantable.Date); dated {
		band.XAxis.NumFmt.CustomNumFmt = "mmm yyyy"
	}
	lines := *band
	lines.Type = excelize.Line
	lines.Series = []excelize.ChartSeries{series(plantable.BandMiddle, solid("B85C00")), series(plantable.BandPlanned, solid(navy))}
	return book.AddChart(sheet, fmt.Sprintf("A%d", len(p.table.Preface)+2), band, &lines)
}
