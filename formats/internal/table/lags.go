package table

import (
	"cmp"
	"math"
	"slices"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/internal/wording"
)

// bareLag is a lag whose unit neither its cell nor its heading gives.
type bareLag struct {
	before, after *entry
	// position is that of the link among those of after.
	position int
	amount   float64
}

func (b bareLag) link() *schedule.Link { return &b.after.Links[b.position] }

// settleLagUnit reads bare lags as hours where the dates show that, as in exports of P6
// and ProTrack. The tasks must have their dates.
func (r *reader) settleLagUnit() {
	const slack = 0.5 // of a day, as dates have no time of day
	votes, dated := 0, false
	for _, lag := range r.bareLags {
		gap, known := r.gapOf(lag)
		asHours, asRead := r.days(schedule.Span{Hours: lag.amount}), r.days(lag.link().Lag)
		dated = dated || known
		switch {
		case !known || math.Abs(asRead-asHours) < 4*slack:
		case math.Abs(gap-asRead) <= slack:
			votes--
		case math.Abs(gap-asHours) <= slack:
			votes++
		}
	}
	const remedy = `a unit in the cells, or in the heading as in "Predecessors (days)", settles it`
	switch count := len(r.bareLags); {
	case votes > 0:
		for _, lag := range r.bareLags {
			lag.link().Lag = schedule.Span{Hours: lag.amount}
		}
		r.sawHours = true
		r.file.Note("guessed_lags", count, "%s without a unit read as hours, as the table's dates show; %s", wording.Count(count, "lag"), remedy)
	case count > 0 && !dated && r.bareLags[0].link().Lag.Days != 0 && r.timedInHours():
		r.file.Note("guessed_lags", count, "%s without a unit read as days, though the durations are in hours; %s", wording.Count(count, "lag"), remedy)
	}
}

func (r *reader) timedInHours() bool {
	return r.sawHours && !slices.ContainsFunc(r.entries, func(e *entry) bool { return e.Modes[0].Duration.Days != 0 })
}

// gapOf counts the working days between a link's two ends, by the table's dates.
func (r *reader) gapOf(lag bareLag) (days float64, known bool) {
	from, to := lag.before.Finish, lag.after.Start
	if contract.FromStart(lag.link().Type) {
		from = lag.before.Start
	}
	if contract.ToFinish(lag.link().Type) {
		to = lag.after.Finish
	}
	if from.IsZero() || to.IsZero() {
		return 0, false
	}
	hours := r.wholeDays.HoursBetween(schedule.Earlier(from, to), schedule.Later(from, to))
	return float64(cmp.Or(to.Compare(from), 1)) * hours / 24, true
}
