package table

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/idcell"
	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/workdays"
)

// Project is what a table that comes beside a schedule refers to.
type Project struct {
	Instance *pb.Instance
	Index    *contract.WorkIndex
	// Left gives, by id, the share that is planned of work that has begun. Finished work
	// is there too, though not in the instance.
	Left map[string]float64
}

func (p Project) workingDays() (week []time.Weekday) {
	for _, day := range workdays.Weekdays(p.Instance.GetCalendar()) {
		week = append(week, time.Weekday(day%7))
	}
	return week[:min(len(week), 7)]
}

func (p Project) periods(days float64) float64 {
	return min(days*workdays.PeriodsPerDay(p.Instance.GetCalendar()), math.MaxInt32)
}

// workOf finds the one activity or package that a row is about.
func (s *sheet) workOf(row Row, project Project) (contract.Work, error) {
	name := idcell.Unescape(unguarded(row.cell(s.at(fieldID))))
	if name == "" {
		return contract.Work{}, errors.New("the row names no activity")
	}
	work, err := project.Index.Find(name, s.columns[fieldID].field == fieldWBS)
	if errors.Is(err, contract.ErrUnknownWork) || work.Event != "" {
		return contract.Work{}, fmt.Errorf("the project has no activity %s", text.Quote(name))
	}
	return work, err
}

// skips judges a row that names no work: finished work, a repeated header and a sum are
// no fault.
func (s *sheet) skips(row Row, project Project, sums *tally, figure float64) bool {
	id := s.get(row, fieldID)
	if _, finished := project.Left[id]; finished || slices.Equal(row.Cells, s.header.Cells) {
		return true
	}
	label := s.sumLabel(row)
	if label == noSum && (digits.MatchString(id) || !sums.isSum(figure)) {
		return false
	}
	if label != plainSum {
		s.leaveOutSum(row, label)
	}
	sums.startSection()
	return true
}
