// Package patterson reads Patterson (.rcp) files: the numbers of jobs and
// resources, each resource's capacity, and then for each job its duration,
// demands, number of successors and successors. Line breaks mean nothing.
package patterson

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/paysched/paysched/formats/internal/research"
	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
)

var opening = regexp.MustCompile(`^[\s\pZ]*\d+[\t\pZ]+\d+[\t\pZ]*\n[\s\pZ]*\d+(?:[\s\pZ]|$)`)

// Recognize reports whether content opens with a line of two numbers, and more.
func Recognize(content string) bool { return opening.MatchString(content) }

type scanner struct {
	file *source.File
	rest string
	line int
}

func (s *scanner) skipSpace() {
	trimmed := strings.TrimLeftFunc(s.rest, unicode.IsSpace)
	s.line += strings.Count(s.rest[:len(s.rest)-len(trimmed)], "\n")
	s.rest = trimmed
}

// next returns 0 once the file has a fault.
func (s *scanner) next() int {
	if s.file.Failed() {
		return 0
	}
	if s.skipSpace(); s.rest == "" {
		s.file.Fault(source.Place(s.line), "the file ends before the last of the jobs that its first line counts")
		return 0
	}
	end := strings.IndexFunc(s.rest, unicode.IsSpace)
	if end < 0 {
		end = len(s.rest)
	}
	word := s.rest[:end]
	s.rest = s.rest[end:]
	return research.Number(s.file, s.line, word)
}

func (s *scanner) several(count int) (numbers []int) {
	for len(numbers) < count && !s.file.Failed() {
		numbers = append(numbers, s.next())
	}
	return numbers
}

// Read returns the file's project, or nil if the file has faults.
func Read(file *source.File, content string) *schedule.Project {
	s := scanner{file: file, rest: content, line: 1}
	count, resources := s.next(), s.next()
	if count > source.MaxActivities+2 || resources > research.MaxResources {
		file.Fault(source.Place(s.line), "%d jobs and %d resources are above the limit of %d activities or %d resources",
			count, resources, source.MaxActivities, research.MaxResources)
	}
	s.several(resources) // capacities
	var jobs []research.Job
	for links := 0; len(jobs) < count && !file.Failed(); {
		s.skipSpace()
		job := research.Job{Line: s.line}
		job.Modes = []research.Mode{{Duration: s.next(), Demands: s.several(resources)}}
		successors := s.next()
		if links += successors; links > source.MaxLinks+2*count {
			file.Fault(source.Place(s.line), "the links are above the limit of %d", source.MaxLinks)
		}
		job.Successors = s.several(successors)
		jobs = append(jobs, job)
	}
	if s.skipSpace(); s.rest != "" && !file.Failed() {
		file.Fault(source.Place(s.line), "the file goes on after the %d jobs that its first line counts", count)
	}
	if file.Failed() {
		return nil
	}
	return research.Project(file, jobs, research.Resources("R", resources, true))
}
