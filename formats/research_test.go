package formats_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func TestPSPLIBAndMMLIBPriceResourceUseAtStatedPrices(t *testing.T) {
	psplib := fixture(t, "tiny.mm")
	mmlib := regexp.MustCompile(`(?m)(^|\d) +`).ReplaceAllString(edited(t, psplib, "DURATIONS:", "DURATIONS", "RESOURCEAVAILABILITIES:", " RESOURCE AVAILABILITIES"), "$1\t")
	for _, content := range []string{psplib, mmlib} {
		response := imported(t, content)
		assert.Equal(t, []string{"2 2/17 6/9", "3 4/8", "4 3/13 5/11 <2 <3"}, outline(response))
		assert.Contains(t, defaults(response)["resource_prices"], "R1=1,N1=1")
		assert.Equal(t, map[string]int{"resource_limits": 2}, warnings(response))
		assert.EqualValues(t, 7, response.GetSummary().GetCriticalPath())
	}
	response := imported(t, psplib, &pb.ImportOptions{ResourcePrices: map[string]float64{"r 1": 10, "*": 100}})
	assert.Equal(t, "2 2/800 6/360", outline(response)[0])
	assert.NotContains(t, defaults(response), "resource_prices")
}

func TestPattersonIgnoresLineBreaks(t *testing.T) {
	assert.Equal(t, []string{"2 3/6", "3 5/10", "4 2/6 <2 <3"}, outline(imported(t, "\n"+fixture(t, "tiny.rcp"))))
}

func TestAFirstJobThatDoesWorkIsNoDummy(t *testing.T) {
	assert.Equal(t, []string{"1 2/2", "2 3/3 <1"}, outline(imported(t, "2 1\n4\n2 1 1 2\n3 1 0")))
}

func TestDamagedResearchFilesAreReportedByLine(t *testing.T) {
	psplib, patterson := fixture(t, "tiny.mm"), fixture(t, "tiny.rcp")
	assert.Contains(t, refusal(t, psplib[:strings.Index(psplib, "         2     5")]), "line 15: job 4 counts 2 modes")
	assert.Contains(t, refusal(t, edited(t, psplib, "2     6       1    3", "2     6       1")), "line 23: expected a job's number")
	assert.Contains(t, refusal(t, edited(t, psplib, "1           5", "1           9")), "line 15: job 4 has successor 9")
	assert.Contains(t, refusal(t, patterson[:len(patterson)-4]), "the file ends before the last of the jobs")
	assert.Contains(t, refusal(t, patterson+"7"), "the file goes on after the 5 jobs")
	assert.Contains(t, refusal(t, edited(t, patterson, "5 1 1", "5 -1 1")), `line 6: "-1" is not a whole number`)
}
