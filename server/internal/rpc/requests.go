package rpc

import (
	"cmp"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/runs"
	"github.com/paysched/paysched/server/internal/store"
	"github.com/paysched/paysched/solver"
)

const (
	mostLabels        = 32
	longestLabelName  = 63
	longestLabelValue = 255
	longestKey        = 128
	defaultPageSize   = 50
	largestPageSize   = 500
)

type faults []solver.Violation

func (f *faults) add(field, format string, args ...any) {
	*f = append(*f, solver.Violation{Field: field, Description: fmt.Sprintf(format, args...)})
}

func (f faults) err() error {
	if len(f) == 0 {
		return nil
	}
	return &solver.ValidationError{Violations: f}
}

func (f *faults) checkLabels(labels map[string]string) {
	if len(labels) > mostLabels {
		f.add("labels", "there may be at most %d labels, not %d", mostLabels, len(labels))
		return
	}
	for _, name := range slices.Sorted(maps.Keys(labels)) {
		if name == "" || len(name) > longestLabelName {
			f.add("labels", "a label's key must have 1 to %d bytes, but %.70q has %d", longestLabelName, name, len(name))
		} else if size := len(labels[name]); size > longestLabelValue {
			f.add(fmt.Sprintf("labels[%q]", name), "a label's value may have at most %d bytes, not %d", longestLabelValue, size)
		}
	}
}

// checkCreate checks what the solver does not. If that is at fault it adds the
// solver's findings, so that the caller hears of everything at once.
func checkCreate(request *pb.CreateRunRequest) error {
	var f faults
	f.checkLabels(request.GetLabels())
	if size := len(request.GetIdempotencyKey()); size > longestKey {
		f.add("idempotency_key", "the key may have at most %d bytes, not %d", longestKey, size)
	}
	if len(f) > 0 {
		err := runs.Check(request)
		if more, invalid := errors.AsType[*solver.ValidationError](err); invalid {
			f = append(f, more.Violations...)
		}
	}
	return f.err()
}

func filterOf(owner string, request *pb.ListRunsRequest) (store.Filter, error) {
	var f faults
	f.checkLabels(request.GetLabels())
	if request.GetPageSize() < 0 {
		f.add("page_size", "the page size must not be negative, but is %d", request.GetPageSize())
	}
	filter := store.Filter{
		Owner:  owner,
		States: slices.Compact(slices.Sorted(slices.Values(request.GetStates()))),
		Labels: request.GetLabels(),
		Limit:  int(min(cmp.Or(request.GetPageSize(), defaultPageSize), largestPageSize)),
	}
	for _, state := range filter.States {
		if _, known := pb.RunState_name[int32(state)]; !known || state == pb.RunState_RUN_STATE_UNSPECIFIED {
			f.add("states", "no run has the state %v", state)
			break
		}
	}
	if token := request.GetPageToken(); token != "" {
		if raw, err := base64.RawURLEncoding.DecodeString(token); err == nil && len(raw) == 8 {
			filter.Before = int64(binary.BigEndian.Uint64(raw))
		}
		if filter.Before <= 0 {
			f.add("page_token", "this is not a next_page_token from ListRuns")
		}
	}
	return filter, f.err()
}

func pageToken(before int64) string {
	if before == 0 {
		return ""
	}
	return base64.RawURLEncoding.EncodeToString(binary.BigEndian.AppendUint64(nil, uint64(before)))
}
