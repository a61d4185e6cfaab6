package workdays

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func TestHoursFallOnTheirWorkingDay(t *testing.T) {
	c, err := New(&pb.Calendar{StartDate: "2027-01-08", Period: pb.PeriodUnit_PERIOD_UNIT_HOUR, HoursPerDay: 7.5}) // a Friday
	require.NoError(t, err)
	require.Equal(t, "2027-01-08", c.FinishDate(0))
	require.Equal(t, "2027-01-08", c.StartDate(7))
	require.Equal(t, "2027-01-11", c.FinishDate(15))
	require.Equal(t, "2027-01-12", c.StartDate(15))
	require.Equal(t, 15, c.PeriodsThrough(time.Date(2027, 1, 11, 0, 0, 0, 0, time.UTC)))
}

func TestOnlyTheListedWeekdaysCount(t *testing.T) {
	c, err := New(&pb.Calendar{StartDate: "2027-01-08", WorkingWeekdays: []int32{7}, Holidays: []string{"2027-01-17"}})
	require.NoError(t, err)
	require.Equal(t, []string{"2027-01-10", "2027-01-24"}, []string{c.StartDate(0), c.StartDate(1)})
}

func TestWithoutAStartDateThereAreNoDates(t *testing.T) {
	c, err := New(nil)
	require.NoError(t, err)
	require.Empty(t, c.StartDate(3)+c.FinishDate(3))
}
