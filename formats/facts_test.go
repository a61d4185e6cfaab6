package formats_test

import (
	"cmp"
	"encoding/csv"
	"encoding/xml"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/workdays"
)

// eachListedFile runs a test on each row of a list of files beside the checkout.
func eachListedFile(t *testing.T, list string, test func(t *testing.T, row map[string]string, content string, options *pb.ImportOptions)) {
	list = filepath.Join("../../shared/schedules", list)
	if _, err := os.Stat(list); os.IsNotExist(err) && os.Getenv("CI") != "true" {
		t.Skip("the real schedules are not beside this checkout")
	}
	for _, row := range listedRows(t, list) {
		t.Run(row["file"], func(t *testing.T) {
			content, err := os.ReadFile(filepath.Join(filepath.Dir(list), row["file"]))
			require.NoError(t, err)
			test(t, row, string(content), listedOptions(t, row))
		})
	}
}

// listedRows reads a list of files and their right results, each row by heading.
func listedRows(t *testing.T, list string) (listedRows []map[string]string) {
	listed, err := os.ReadFile(list)
	require.NoError(t, err)
	reader := csv.NewReader(strings.NewReader(string(listed)))
	reader.Comma = '\t'
	reader.LazyQuotes = true
	rows, err := reader.ReadAll()
	require.NoError(t, err)
	require.NotEmpty(t, rows[1:])
	for _, cells := range rows[1:] {
		row := make(map[string]string)
		for i, heading := range rows[0] {
			row[heading] = cells[i]
		}
		listedRows = append(listedRows, row)
	}
	return listedRows
}

func listedOptions(t *testing.T, row map[string]string) *pb.ImportOptions {
	options := &pb.ImportOptions{Project: row["project"], Columns: make(map[string]string)}
	for _, flag := range strings.Split(row["flags"], "--")[1:] {
		name, value, _ := strings.Cut(strings.TrimSpace(flag), " ")
		switch field, heading, _ := strings.Cut(value, "="); name {
		case "project":
			options.Project = value
		case "column":
			options.Columns[field] = heading
		default:
			require.Equal(t, "remaining", name)
			options.Remaining = true
		}
	}
	return options
}

// assertListed compares the figures that a row gives.
func assertListed(t *testing.T, row map[string]string, figures map[string]float64) {
	for heading, figure := range figures {
		if row[heading] != "" {
			want, err := strconv.ParseFloat(row[heading], 64)
			require.NoError(t, err)
			// Some totals were taken before each row was rounded to a cent.
			assert.InDelta(t, want, figure, 0.011, heading)
		}
	}
}

func TestRealFilesGiveTheirKnownTotals(t *testing.T) {
	eachListedFile(t, "FACTS.tsv", func(t *testing.T, row map[string]string, content string, options *pb.ImportOptions) {
		response := imported(t, content, options)
		summary := response.GetSummary()
		require.NotEmpty(t, row["activities"])
		assertListed(t, row, map[string]float64{
			"activities": float64(summary.GetActivities()), "total_cost": summary.GetTotalCost(), "critical_path": float64(summary.GetCriticalPath()),
		})
		assert.Equal(t, row["total_cost"] == "0.00", warnings(response)["no_costs"] > 0)
	})
}

func TestEachFaultsCaseGivesItsRightResult(t *testing.T) {
	eachListedFile(t, "cases/EXPECTED.tsv", func(t *testing.T, row map[string]string, content string, options *pb.ImportOptions) {
		response, err := formats.Import(request(content, options))
		if row["activities"] == "" {
			require.ErrorContains(t, err, "row 1: ")
			return
		}
		require.NoError(t, err)
		summary, end := response.GetSummary(), int32(0)
		for _, times := range earliest(t, response.GetInstance()) {
			end = max(end, times[1])
		}
		assertListed(t, row, map[string]float64{"activities": float64(summary.GetActivities()), "total_cost": summary.GetTotalCost(), "periods": float64(end)})
		assert.Equal(t, cmp.Or(row["finish"], summary.GetFinishDate()), summary.GetFinishDate())
	})
}

// ownStarts reads, by id, when a file has each activity start or go on.
func ownStarts(t *testing.T, content string) map[string]string {
	starts := make(map[string]string)
	if strings.HasPrefix(content, "ERMHDR") {
		var columns []string
		for line := range strings.Lines(content) {
			if cells := strings.Split(line, "\t"); cells[0] == "%F" {
				columns = cells
			} else if id := slices.Index(columns, "task_code"); id > 0 && cells[0] == "%R" {
				starts[cells[id]] = cmp.Or(cells[slices.Index(columns, "early_start_date")], starts[cells[id]])
			}
		}
		return starts
	}
	var project struct {
		Tasks []struct{ ID, Start, Resume string } `xml:"Tasks>Task"`
	}
	require.NoError(t, xml.Unmarshal([]byte(content), &project))
	for _, task := range project.Tasks {
		starts[task.ID] = cmp.Or(task.Resume, task.Start)
	}
	return starts
}

func TestRealFilesKeepTheirOwnDates(t *testing.T) {
	eachListedFile(t, "DATES.tsv", func(t *testing.T, row map[string]string, content string, options *pb.ImportOptions) {
		if row["finish"] == "" { // P6 XML, each project of which is compared with MPXJ
			assert.Contains(t, refusal(t, content, options), "choose one by name or id")
			return
		}
		response := imported(t, content, options)
		assertListed(t, row, map[string]float64{"activities": float64(response.GetSummary().GetActivities())})
		assert.Equal(t, []string{row["finish"], row["finish"]}, []string{response.GetSummary().GetFinishDate(), response.GetSummary().GetFileFinishDate()})

		dates, err := workdays.New(response.GetInstance().GetCalendar())
		require.NoError(t, err)
		own, near, compared := ownStarts(t, content), 0, 0
		for id, times := range earliest(t, response.GetInstance()) {
			start, err := time.Parse(time.DateOnly, own[id][:10])
			require.NoError(t, err)
			// What the file starts before its data date cannot start there in a plan from that date.
			if day := dates.DaysBefore(start); day >= 0 {
				if compared++; max(day-int(times[0]), int(times[0])-day) <= 1 {
					near++
				}
			}
		}
		t.Logf("%d of %d start within a working day; %d more lie before the data date", near, compared, int(response.GetSummary().GetActivities())-compared)
		assert.GreaterOrEqual(t, 10*near, max(1, 9*compared))
	})
}
