package table

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/text"
)

// dates holds each entry's planned start and finish, which are zero if unknown.
type dates map[*entry][2]time.Time

var (
	numericDate = regexp.MustCompile(`(?:^|[^\d.])(\d\d?)([-/.])(\d\d?)[-/.](\d{4}|\d\d)(?:$|\D)`)
	clockTime   = regexp.MustCompile(`\d\d?:\d\d(:\d\d)?`)
	digits      = regexp.MustCompile(`\d+`)
	monthWord   = regexp.MustCompile(`\pL{3,}`)
	months      = invert(map[int]string{
		1: "jan ene gen", 2: "feb fev", 3: "mar mrt mrz", 4: "apr abr avr", 5: "may mai mei mag", 6: "jun giu",
		7: "jul lug", 8: "aug ago aou", 9: "sep set", 10: "oct okt out ott", 11: "nov", 12: "dec dic dez",
	})
)

// parseDate returns zero for a cell that is no date in the given order.
func (g *Grid) parseDate(cell string, dayFirst bool) time.Time {
	const firstSerial, lastSerial, longest = 20_000, 80_000, 60 // the years 1954 to 2119
	if cell == "" || len(cell) > longest {
		return time.Time{}
	}
	if serial, err := strconv.ParseFloat(cell, 64); err == nil {
		if serial > firstSerial && serial < lastSerial {
			return schedule.SerialDay(int(serial) + g.Epoch)
		}
		return time.Time{}
	}
	if day := schedule.Day(cell); !day.IsZero() {
		return day
	}
	if match := numericDate.FindStringSubmatch(cell); match != nil {
		if dayFirst || match[2] == "." {
			return civil(match[4], match[3], match[1])
		}
		return civil(match[4], match[1], match[3])
	}
	month := 0
	for _, word := range monthWord.FindAllString(text.Fold(cell), -1) {
		if m := months[word[:3]]; m != 0 {
			month = m // the last, as "mar" may be a Spanish Tuesday
		}
	}
	numbers := digits.FindAllString(clockTime.ReplaceAllString(cell, ""), -1)
	if month == 0 || len(numbers) != 2 {
		return time.Time{}
	}
	if len(numbers[0]) == 4 {
		return civil(numbers[0], strconv.Itoa(month), numbers[1])
	}
	return civil(numbers[1], strconv.Itoa(month), numbers[0])
}

func civil(year, month, day string) time.Time {
	layout := "2006-1-2"
	if len(year) == 2 {
		layout = "06-1-2"
	}
	date, _ := time.Parse(layout, strings.Join([]string{year, month, day}, "-"))
	return date
}

func (r *reader) holdsDates(f field) bool {
	for _, row := range r.rows {
		if cell := r.get(row, f); !r.grid.parseDate(cell, true).IsZero() || !r.grid.parseDate(cell, false).IsZero() {
			return true
		}
	}
	return false
}

// readDates reads 03/04/2027 in whichever order suits more of the table's dates.
// It returns nil if that leaves the project's start in doubt.
func (r *reader) readDates() dates {
	if !r.has(fieldStart) {
		delete(r.columns, fieldFinish)
		return nil
	}
	var readings [2]dates
	var counts [2]int
	for order := range readings {
		readings[order] = make(dates, len(r.entries))
		for _, e := range r.entries {
			var span [2]time.Time
			for i, f := range []field{fieldStart, fieldFinish} {
				if span[i] = r.grid.parseDate(r.get(e.rows[0], f), order == 0); !span[i].IsZero() {
					counts[order]++
				}
			}
			readings[order][e] = span
		}
	}
	switch dayFirst, monthFirst := readings[0].earliest(), readings[1].earliest(); {
	case counts[1] > counts[0]:
		return readings[1]
	case counts[0] == 0:
		delete(r.columns, fieldStart)
		delete(r.columns, fieldFinish)
	case counts[0] > counts[1] || dayFirst.Equal(monthFirst):
		return readings[0]
	default:
		r.file.Note("ambiguous_dates", counts[0], "%s left out, as the start may be %s or %s; --start-date gives it",
			text.Count(counts[0], "date"), dayFirst.Format(time.DateOnly), monthFirst.Format(time.DateOnly))
	}
	return nil
}

func (d dates) earliest() (start time.Time) {
	for _, span := range d {
		start = schedule.Earlier(start, span[0])
	}
	return start
}

func (r *reader) startDate(d dates) string {
	if d.earliest().IsZero() {
		return ""
	}
	count := 0
	for e, span := range d {
		if e.Role == schedule.Work && !span[0].IsZero() {
			count++
		}
	}
	r.file.Note("planned_dates", count, "%s left out but for the earliest, which starts the project; only links hold the work in place", text.Count(count, "start date"))
	return d.earliest().Format(time.DateOnly)
}
