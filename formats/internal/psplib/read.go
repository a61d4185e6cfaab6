// Package psplib reads PSPLIB and MMLIB files (.sm and .mm).
package psplib

import (
	"regexp"
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/research"
	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
)

var (
	landmarks     = regexp.MustCompile(`(?im)^[\t\pZ]*precedence[\t\pZ]+relations[:\s\pZ]+jobnr`)
	declaredCount = regexp.MustCompile(`^[-\s\pZ]*(jobs|projects|renewable|nonrenewable|doubly)\b[^:]*:[\s\pZ]*(\S+)`)
)

// Recognize reports whether content has PSPLIB's table of successors.
func Recognize(content string) bool { return landmarks.MatchString(content) }

type reader struct {
	file     *source.File
	line     int
	declared map[string]int
	jobs     []research.Job
	// modes and successors are what each job's row promises.
	modes, successors []int
	links             int
	resources         []research.Resource
	// current counts the jobs whose modes have begun.
	current int
}

// Read returns the file's project, or nil if the file has faults.
func Read(file *source.File, content string) *schedule.Project {
	r := &reader{file: file, declared: make(map[string]int)}
	var section func([]int)
	for line := range strings.Lines(content) {
		r.line++
		switch line = strings.ToLower(strings.TrimSpace(line)); {
		case line == "":
		case line[0] >= '0' && line[0] <= '9':
			if section != nil {
				section(r.numbers(line))
			}
		case strings.HasPrefix(line, "precedence"):
			section = r.addSuccessors
		case strings.HasPrefix(line, "requests"):
			section = r.addMode
			r.nameResources()
		case strings.HasPrefix(line, "resource") || strings.HasPrefix(line, "project information"):
			section = nil
		default:
			if match := declaredCount.FindStringSubmatch(line); match != nil {
				r.declared[match[1]] = research.Number(file, r.line, match[2])
			}
		}
		if file.Failed() {
			return nil
		}
	}
	if r.checkCounts(); file.Failed() {
		return nil
	}
	return research.Project(file, r.jobs, r.resources)
}

func (r *reader) fault(format string, args ...any) {
	r.file.Fault(source.Place(r.line), format, args...)
}

func (r *reader) numbers(line string) (numbers []int) {
	for word := range strings.FieldsSeq(line) {
		if numbers = append(numbers, research.Number(r.file, r.line, word)); len(numbers) > source.MaxActivities+3 {
			r.fault("the line has more numbers than there can be jobs")
		}
		if r.file.Failed() {
			break
		}
	}
	return numbers
}

func (r *reader) nameResources() {
	renewable, once, both := r.declared["renewable"], r.declared["nonrenewable"], r.declared["doubly"]
	if renewable+once+both > research.MaxResources {
		r.fault("the resources are above the limit of %d", research.MaxResources)
	} else if r.current == 0 {
		r.resources = slices.Concat(research.Resources("R", renewable, true), research.Resources("N", once, false), research.Resources("D", both, true))
	}
}

func (r *reader) addSuccessors(row []int) {
	last := len(r.jobs) - 1
	switch r.links += len(row); {
	case r.file.Failed():
	case len(r.jobs) > source.MaxActivities+2 || r.links > source.MaxLinks+5*len(r.jobs)+source.MaxActivities:
		r.fault("the project is above the limit of %d activities or %d links", source.MaxActivities, source.MaxLinks)
	case last >= 0 && len(r.jobs[last].Successors) < r.successors[last]: // a list that wraps
		r.jobs[last].Successors = append(r.jobs[last].Successors, row...)
	case len(row) < 3 || row[0] != len(r.jobs)+1:
		r.fault("expected job %d with its numbers of modes and successors; is the count of successors above it right?", len(r.jobs)+1)
	case row[1] < 1 || row[1] > source.MaxModes:
		r.fault("job %d must have from 1 to %d modes, not %d", row[0], source.MaxModes, row[1])
	default:
		r.jobs = append(r.jobs, research.Job{Line: r.line, Successors: row[3:]})
		r.modes, r.successors = append(r.modes, row[1]), append(r.successors, row[2])
	}
	if last = len(r.jobs) - 1; !r.file.Failed() && len(r.jobs[last].Successors) > r.successors[last] {
		r.file.Fault(source.Place(r.jobs[last].Line), "job %d does not list the %d successors that it counts", last+1, r.successors[last])
	}
}

// addMode reads a mode's row, which starts with the job's number if it is the first.
func (r *reader) addMode(row []int) {
	if r.file.Failed() {
		return
	}
	width := 2 + len(r.resources)
	if len(row) == width+1 {
		if row[0] < max(1, r.current) || row[0] > min(r.current+1, len(r.jobs)) {
			r.fault("job %d is out of order, or not among the %d in the precedence relations", row[0], len(r.jobs))
			return
		}
		r.current, row = row[0], row[1:]
	}
	if len(row) != width || r.current == 0 {
		r.fault("expected a job's number, a mode's number, a duration and %d demands", len(r.resources))
		return
	}
	job := &r.jobs[r.current-1]
	if row[0] != len(job.Modes)+1 || row[0] > r.modes[r.current-1] {
		r.fault("job %d has %d modes, and mode %d is not the next", r.current, r.modes[r.current-1], row[0])
		return
	}
	job.Modes = append(job.Modes, research.Mode{Duration: row[1], Demands: row[2:]})
}

func (r *reader) checkCounts() {
	if count, ok := r.declared["jobs"]; ok && count != len(r.jobs) {
		r.file.Fault("", "the file counts %d jobs, but its precedence relations list %d", count, len(r.jobs))
	}
	if count := r.declared["projects"]; count > 1 {
		r.file.Note("merged_projects", count, "the file's %d projects are read as one, without their release and due dates", count)
	}
	for i, job := range r.jobs {
		if len(job.Modes) != r.modes[i] || len(job.Successors) != r.successors[i] {
			r.file.Fault(source.Place(job.Line), "job %d counts %d modes and %d successors, but the file gives %d and %d; is it cut short?",
				i+1, r.modes[i], r.successors[i], len(job.Modes), len(job.Successors))
			return
		}
	}
}
