// Package source holds what every reader shares: the file being read, the
// caller's options, and the warnings and faults found on the way.
package source

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

// Limits that keep a reader's work in proportion to what the solver accepts.
const (
	MaxActivities   = 20_000
	MaxLinks        = 200_000
	MaxModes        = 32
	MaxPackages     = 20_000
	MaxPackageDepth = 32
	// MaxRows leaves room for summary rows and for several rows an activity.
	MaxRows = MaxActivities * (MaxModes + 1)
	// MaxDepth bounds the nesting of XML elements and of summary rows.
	MaxDepth = 64

	maxFaults = 50
)

// File is one import in progress.
type File struct {
	Name    string
	Options *pb.ImportOptions

	ctx context.Context
	// field is the request's field that holds the file, if not "content".
	field    string
	defaults []*pb.DefaultUsed
	warnings []*warning
	faults   []solver.Violation
	omitted  int
	prices   *Prices
	tables   []*pb.TableReading
}

// Attachment reads a second file of the request. Its warnings and faults join
// those of the first.
func (f *File) Attachment(field, name string, options *pb.ImportOptions, read func()) {
	firstName, firstOptions := f.Name, f.Options
	f.field, f.Name, f.Options = field, name, options
	read()
	f.field, f.Name, f.Options = "", firstName, firstOptions
}

// Default records a value that neither the file nor the caller gave.
func (f *File) Default(term, format string, args ...any) {
	f.defaults = append(f.defaults, &pb.DefaultUsed{Term: term, Value: fmt.Sprintf(format, args...)})
}

// Defaults lists the recorded defaults.
func (f *File) Defaults() []*pb.DefaultUsed { return f.defaults }

// Reading is the record of how a table was read. The first call for a table starts it.
func (f *File) Reading(table string) *pb.TableReading {
	for _, reading := range f.tables {
		if reading.Table == table {
			return reading
		}
	}
	f.tables = append(f.tables, &pb.TableReading{Table: table})
	return f.tables[len(f.tables)-1]
}

// Tables lists those records.
func (f *File) Tables() []*pb.TableReading { return f.tables }

// Fault records an error at a place in the file, such as "line 3". The place
// may be empty.
func (f *File) Fault(place, format string, args ...any) {
	where := f.Name
	if where == "" {
		where = "the file"
	}
	if place != "" {
		where += ", " + place
	}
	f.FieldFault(cmp.Or(f.field, "content"), "%s: %s", where, fmt.Sprintf(format, args...))
}

// FieldFault records an error in a field of the request.
func (f *File) FieldFault(field, format string, args ...any) {
	if len(f.faults) == maxFaults {
		f.omitted++
		return
	}
	f.faults = append(f.faults, solver.Violation{Field: field, Description: strings.ToValidUTF8(fmt.Sprintf(format, args...), "?")})
}

// Failed reports whether any fault was recorded, or the import has stopped.
func (f *File) Failed() bool { return len(f.faults) > 0 || f.Stopped() }

// Hopeless reports whether reading on would tell the user nothing more, as the list of
// faults is full or the import has stopped.
func (f *File) Hopeless() bool { return f.omitted > 0 || f.Stopped() }

// Err returns the context's error if the import has stopped, and otherwise the faults
// as a *solver.ValidationError, or nil.
func (f *File) Err() error {
	if f.Stopped() {
		return f.Context().Err()
	}
	if !f.Failed() {
		return nil
	}
	faults := f.faults
	if f.Hopeless() {
		faults = append(faults, solver.Violation{Field: "content", Description: "further faults are not listed"})
	}
	return &solver.ValidationError{Violations: faults}
}

// Place names a line of the file.
func Place(line int) string { return fmt.Sprintf("line %d", line) }
