package formats_test

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func TestRealFilesGiveTheirKnownTotals(t *testing.T) {
	const folder = "../../shared/schedules"
	facts, err := os.Open(filepath.Join(folder, "FACTS.tsv"))
	if os.IsNotExist(err) && os.Getenv("CI") != "true" {
		t.Skip("the real schedules are not beside this checkout")
	}
	require.NoError(t, err)
	defer facts.Close()
	reader := csv.NewReader(facts)
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	require.NoError(t, err)
	require.Equal(t, []string{"file", "project", "activities", "total_cost", "critical_path"}, rows[0][:5])
	require.NotEmpty(t, rows[1:])

	for _, row := range rows[1:] {
		t.Run(row[0], func(t *testing.T) {
			content, err := os.ReadFile(filepath.Join(folder, row[0]))
			require.NoError(t, err)
			response := imported(t, string(content), &pb.ImportOptions{Project: row[1]})
			summary := response.GetSummary()
			assert.Equal(t, row[2], strconv.Itoa(int(summary.GetActivities())))
			if row[3] != "" {
				cost, err := strconv.ParseFloat(row[3], 64)
				require.NoError(t, err)
				// Some totals were taken before each row was rounded to a cent.
				assert.InDelta(t, cost, summary.GetTotalCost(), 0.011)
				assert.Equal(t, cost == 0, warnings(response)["no_costs"] > 0)
			}
			if row[4] != "" {
				assert.Equal(t, row[4], strconv.Itoa(int(summary.GetCriticalPath())))
			}
		})
	}
}
