package csvfile

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paysched/paysched/formats/internal/plantable"
)

// Write puts a plan's tables under one header, so that any CSV reader takes the
// file. The first column says which table a row belongs to.
func Write(_ context.Context, w io.Writer, plan *plantable.Plan) error {
	tables := plan.Tables()
	header := []string{"Table"}
	for _, table := range tables {
		for _, column := range table.Columns {
			if !slices.Contains(header, column.Heading) {
				header = append(header, column.Heading)
			}
		}
	}
	// Without this mark, Excel reads the file in the local code page.
	if _, err := io.WriteString(w, "\ufeff"); err != nil {
		return err
	}
	file := csv.NewWriter(w)
	if err := file.Write(header); err != nil {
		return err
	}
	for _, table := range tables {
		if err := writeRows(file, header, table); err != nil {
			return err
		}
	}
	file.Flush()
	return file.Error()
}

func writeRows(file *csv.Writer, header []string, table plantable.Table) error {
	var places []int
	for _, column := range table.Columns {
		places = append(places, slices.Index(header, column.Heading))
	}
	record := make([]string, len(header))
	record[0] = table.Title
	for row := range table.Rows {
		for i, cell := range table.Row(row) {
			record[places[i]] = format(cell)
		}
		if err := file.Write(record); err != nil {
			return err
		}
	}
	return nil
}

func format(cell any) string {
	switch value := cell.(type) {
	case nil:
		return ""
	case plantable.Share:
		return strconv.FormatFloat(math.Round(float64(value)*1e6)/1e4+0, 'f', -1, 64) + "%"
	case plantable.Money:
		// Six decimals hide binary noise, and adding 0 drops the sign of -0.
		return strconv.FormatFloat(math.Round(float64(value)*1e6)/1e6+0, 'f', -1, 64)
	case string:
		// An apostrophe keeps a spreadsheet from running text as a formula.
		if strings.IndexAny(strings.TrimSpace(value), "=+-@") == 0 || strings.IndexAny(value, "\t\r") == 0 {
			return "'" + value
		}
	}
	return fmt.Sprint(cell)
}
