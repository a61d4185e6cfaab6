package formats_test

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// fan has many activities that end at each event, and that no later event implies.
func fan(activities, stages int) *pb.ExportPlanRequest {
	instance := &pb.Instance{Terms: &pb.Terms{Basis: pb.PaymentBasis_PAYMENT_BASIS_STAGES, Payments: int32(stages), PaymentRatio: 0.9, Deadline: 1000}}
	plan := &pb.Plan{Events: []*pb.EventTime{{Id: "start"}, {Id: "end", Time: 1000}}, Payments: []*pb.Payment{{Event: "end"}}}
	for i := range activities {
		time := int32(i%(stages-1) + 1)
		event := fmt.Sprint("e", time)
		a := &pb.Activity{Id: fmt.Sprint("activity ", i), StartEvent: "start", EndEvent: event, EarnedValue: 10, Modes: []*pb.Mode{{Duration: time}}}
		if i < stages-1 {
			a.StartEvent, a.EndEvent, a.Modes[0].Duration = event, "end", 1000-time
			plan.Events = append(plan.Events, &pb.EventTime{Id: event, Time: time})
			plan.Payments = append(plan.Payments, &pb.Payment{Event: event})
		}
		instance.Activities = append(instance.Activities, a)
		plan.Activities = append(plan.Activities, &pb.ScheduledActivity{Id: a.Id, Mode: 1})
	}
	return &pb.ExportPlanRequest{Instance: instance, Result: &pb.Result{Plan: plan}}
}

func TestAnExportGrowsWithTheProjectAndNotWithItsPayments(t *testing.T) {
	for _, format := range []pb.ExportFormat{asCSV, asWorkbook, asReport, asXML} {
		few := len(fileOf(t, fan(1000, 5), format))
		assert.Less(t, len(fileOf(t, fan(1000, 100), format)), 2*few, format)
	}
}

func TestTheMemoryEstimateIsNearAllThatAnExportAllocates(t *testing.T) {
	request := fan(2000, 20)
	for _, format := range []pb.ExportFormat{asCSV, asXML, asResult} { // the others make much garbage
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		fileOf(t, request, format)
		runtime.ReadMemStats(&after)
		allocated := int64(after.TotalAlloc - before.TotalAlloc)
		assert.Less(t, allocated, 2*formats.ExportMemory(request), format)
		assert.Less(t, formats.ExportMemory(request), 10*allocated, format)
	}
}

func TestATextThatNoCellHoldsIsRefusedByItsPlace(t *testing.T) {
	request := houseExport(t, "Tile", strings.Repeat("x", 40_000))
	request.Format = asWorkbook
	_, err := formats.Export(request)
	assert.ErrorContains(t, err, "format: the sheet Annex has a text in row 6 under “Name” that is longer than the 32,767 characters")
}

// endsAfter ends once it has been asked so often.
type endsAfter struct {
	context.Context
	left int
}

func (c *endsAfter) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestAnExportStopsWhileItWrites(t *testing.T) {
	request := fan(1000, 5)
	for _, request.Format = range []pb.ExportFormat{asCSV, asWorkbook, asReport, asXML} {
		ctx := &endsAfter{t.Context(), 4}
		_, err := formats.ExportContext(ctx, request)
		assert.Equal(t, context.Canceled, err, request.Format)
		assert.Greater(t, ctx.left, -5, "it goes no further")
	}
}
