package formats_test

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// watchedContext calls a function whenever an import asks whether to stop.
type watchedContext struct {
	context.Context
	asked   atomic.Int64
	onAsked func(count int64)
}

func (c *watchedContext) Err() error {
	c.onAsked(c.asked.Add(1))
	return c.Context.Err()
}

// largeRequests has a chain of activities in each format that can be large.
func largeRequests(t *testing.T, activities int) map[string]*pb.ImportProjectRequest {
	const spareColumns = 25
	var table, sheet, costs strings.Builder
	var p6 p6Project
	var tasks []string
	table.WriteString("ID,Duration,Predecessors,Cost" + strings.Repeat(",Note", spareColumns) + "\n")
	costs.WriteString("ID,Cost,Duration\n")
	sheet.WriteString(`<worksheet><sheetData><row><c t="str"><v>ID</v></c><c t="str"><v>Duration</v></c></row>`)
	for i := 1; i <= activities; i++ {
		fmt.Fprintf(&table, "%d,1,%d,5%s\n", i, i-1, strings.Repeat(",x", spareColumns))
		fmt.Fprintf(&costs, "%d,5,2\n", i)
		fmt.Fprintf(&sheet, "<row><c><v>%d</v></c>%s</row>", i, strings.Repeat("<c><v>1</v></c>", spareColumns))
		p6.tasks = append(p6.tasks, fmt.Sprintf("%d hours=8 cost=5", i))
		p6.links = append(p6.links, fmt.Sprintf("%d %d FS 0", i-1, i))
		tasks = append(tasks, fmt.Sprintf("%d hours=8 after=%d", i, i-1))
	}
	return map[string]*pb.ImportProjectRequest{
		"CSV":         request(table.String()),
		"workbook":    request(withSheet(t, workbook(t, nil), sheet.String()+"</sheetData></worksheet>")),
		"XER":         request(p6.xer()),
		"Project XML": request(projectXML("", tasks...)),
		"attachments": request(p6.xer(), &pb.ImportOptions{CostTable: []byte(costs.String()), DurationTable: []byte(costs.String())}),
	}
}

func liveBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestAnImportHoldsNoMoreThanItsEstimateAndStopsWithItsCall(t *testing.T) {
	activities := 8000
	if testing.Short() {
		activities = 500
	}
	for name, request := range largeRequests(t, activities) {
		t.Run(name, func(t *testing.T) {
			counted := &watchedContext{Context: t.Context(), onAsked: func(int64) {}}
			_, err := formats.ImportContext(counted, request)
			require.NoError(t, err)
			asked := counted.asked.Load()

			const samples = 8
			before, most := liveBytes(), int64(0)
			_, err = formats.ImportContext(&watchedContext{Context: t.Context(), onAsked: func(count int64) {
				if count%(asked/samples) == 0 || count > asked-samples {
					most = max(most, liveBytes()-before)
				}
			}}, request)
			require.NoError(t, err)
			t.Logf("held %d MiB of %d", most>>20, formats.ImportMemory(request)>>20)
			assert.LessOrEqual(t, most, formats.ImportMemory(request))

			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			stopped := &watchedContext{Context: ctx, onAsked: func(count int64) {
				if count == asked/20 {
					cancel()
				}
			}}
			_, err = formats.ImportContext(stopped, request)
			require.ErrorIs(t, err, context.Canceled)
			assert.Less(t, stopped.asked.Load(), asked/10)
		})
	}
}
