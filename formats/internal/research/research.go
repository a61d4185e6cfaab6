// Package research holds what the formats of the scheduling literature share:
// numbered jobs with successors, resource use in place of costs, and a dummy
// job at each end.
package research

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

// defaultPrice keeps costs in units of resource use.
const defaultPrice = 1

// Job is an activity. Jobs are numbered from 1.
type Job struct {
	Line       int
	Successors []int
	Modes      []Mode
}

// Mode has one demand for each resource.
type Mode struct {
	Duration int
	Demands  []int
}

// Resource is used in every period of a job if it is renewable, and once if not.
type Resource struct {
	Name      string
	Renewable bool
}

// Resources names a number of resources by a letter, such as R1 and R2.
func Resources(letter string, count int, renewable bool) []Resource {
	resources := make([]Resource, count)
	for i := range resources {
		resources[i] = Resource{letter + strconv.Itoa(i+1), renewable}
	}
	return resources
}

// Project prices and links the jobs, each of which has a mode.
func Project(file *source.File, jobs []Job, resources []Resource) *schedule.Project {
	prices := readPrices(file, resources)
	tasks := make([]*schedule.Task, len(jobs))
	for i, job := range jobs {
		tasks[i] = &schedule.Task{ID: strconv.Itoa(i + 1), Place: source.Place(job.Line)}
		for _, mode := range job.Modes {
			cost := 0.0
			for r, demand := range mode.Demands {
				if use := prices[r] * float64(demand); resources[r].Renewable {
					cost += use * float64(mode.Duration)
				} else {
					cost += use
				}
			}
			tasks[i].Modes = append(tasks[i].Modes, schedule.Mode{Duration: schedule.Span{Periods: float64(mode.Duration)}, Cost: cost})
		}
	}
	first, last := withoutDummies(jobs)
	for i, job := range jobs {
		for _, successor := range job.Successors {
			if successor < 1 || successor > len(jobs) {
				file.Fault(tasks[i].Place, "job %d has successor %d, but the jobs are 1 to %d", i+1, successor, len(jobs))
			} else if i >= first && successor <= last {
				tasks[successor-1].Links = append(tasks[successor-1].Links, schedule.Link{From: tasks[i]})
			}
		}
	}
	return &schedule.Project{Tasks: tasks[first:last]}
}

// withoutDummies returns the range of jobs between the source and the sink. A
// first or last job that does any work, or lies on a path, is kept.
func withoutDummies(jobs []Job) (first, last int) {
	idle := func(job Job) bool {
		return !slices.ContainsFunc(job.Modes, func(m Mode) bool {
			return m.Duration > 0 || slices.ContainsFunc(m.Demands, func(demand int) bool { return demand > 0 })
		})
	}
	last = len(jobs)
	if last > 0 && idle(jobs[0]) && !slices.ContainsFunc(jobs, func(j Job) bool { return slices.Contains(j.Successors, 1) }) {
		first++
	}
	if last > first && idle(jobs[last-1]) && len(jobs[last-1].Successors) == 0 {
		last--
	}
	return first, last
}

func readPrices(file *source.File, resources []Resource) []float64 {
	prices := make([]float64, len(resources))
	var defaults []string
	for i, resource := range resources {
		file.Warn(source.ResourceLimits, resource.Name)
		var given bool
		if prices[i], given = file.Prices().Of(resource.Name); !given {
			prices[i], defaults = defaultPrice, append(defaults, fmt.Sprintf("%s=%d", resource.Name, defaultPrice))
		}
	}
	if defaults != nil {
		file.Default("resource_prices", "%s (for a unit, and for each period if the resource is renewable)", strings.Join(defaults, ","))
	}
	return prices
}

// MaxResources is far above what any published set has.
const MaxResources = 1000

// Number reads a whole number of 0 or more.
func Number(file *source.File, line int, word string) int {
	n, err := strconv.ParseUint(word, 10, 31)
	if err != nil {
		file.Fault(source.Place(line), "%s is not a whole number from 0 to 2147483647", text.Quote(word))
		return 0
	}
	return int(n)
}
