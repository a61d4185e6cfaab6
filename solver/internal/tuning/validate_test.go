package tuning

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestEveryDefaultIsWithinItsRange(t *testing.T) {
	require.NoError(t, Default().Validate())
}

func TestValidationNamesEveryParameterAtFault(t *testing.T) {
	p := Default()
	p.Tabu.Tenure = 0
	p.Annealing.FreshChance = math.NaN()
	p.Audits.FirstShare = 2 * p.Audits.LastShare
	require.EqualError(t, p.Validate(), "Tabu.Tenure must be from 1 to 1000, not 0\n"+
		"Annealing.FreshChance must be from 0 to 1, not NaN\n"+
		"Audits.FirstShare must not exceed Audits.LastShare")
}
