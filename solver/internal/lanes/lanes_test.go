package lanes

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// results holds what every loop makes of random rows.
type results struct {
	Levels, Scaled, Quantiles, Times, Due Row
	Least                                 int32
	Sums                                  Sums
	Slopes, Routed                        Slopes
	Sum                                   float32
	Totals                                []Quad
}

const latest = 40

func randomRow(rng *rand.Rand, from, to int32) *Row {
	var row Row
	for i := range row {
		row[i] = from + rng.Int32N(to-from)
	}
	return &row
}

func (r *results) draw(rng *rand.Rand) {
	var (
		steps   Deck[int32]
		factors Deck[float32]
		common  Factors
		table   ByLevel
	)
	for i := range steps {
		steps[i], factors[i] = rng.Int32N(2000)-1000, rng.Float32()
	}
	for i := range common {
		common[i] = 2 * rng.Float32()
	}
	keys := (*Keys)(randomRow(rng, -1<<30, 1<<29)[:])
	for i := range table {
		table[i] = rng.Float32()
	}
	rounding := &Rounding{Least: float32(rng.IntN(2)), Most: 25, Shift: rng.Uint64N(7)}
	Deviate(&r.Levels, randomRow(rng, 1000, 7000), &steps, keys, rng.Int32())
	Scale(&r.Scaled, &common, &factors, keys, rng.Int32(), 30, rounding)
	Quantile(&r.Quantiles, &r.Levels, &table, &Triangle{Low: 2, Rise: 28 * 7, Peak: 0.25, High: 30, Fall: 28 * 21}, rounding)
}

func (r *results) schedule(rng *rand.Rand) {
	Fill(&r.Times, 7)
	Raise(&r.Times, randomRow(rng, 0, 20), rng.Int32N(9)-4)
	Follow(&r.Times, randomRow(rng, 0, 20), randomRow(rng, 0, 9), 22)
	Subtract(&r.Times, &r.Times, randomRow(rng, 0, 7))
	r.Due = *randomRow(rng, 0, latest)
	Catch(&r.Due, randomRow(rng, 0, 20), &r.Times)
	r.Least = Least(randomRow(rng, -1000, 1000))
}

func (r *results) value(rng *rand.Rand) {
	quad := func() Quad { return Quad{rng.Float64(), rng.NormFloat64(), rng.Float64(), rng.Float64()} }
	table, inverses := make([]Quad, latest+1), make([]float64, latest+1)
	for t := range table {
		table[t], inverses[t] = quad(), 1/float64(max(t, 1))
	}
	times := []Row{*randomRow(rng, 0, 11), *randomRow(rng, 10, 14), *randomRow(rng, 13, latest)}
	AddPoints(&r.Sums, table, &times[2], new(quad()))
	AddSpans(&r.Sums, table, inverses, &times[0], &times[1], new(quad()))
	r.Totals = make([]Quad, latest+1)
	RunningTotals(r.Totals, []Posting{{0, 1, quad()}, {1, 1, quad()}, {0, 2, quad()}}, times, rng.IntN(Width), inverses)
}

func (r *results) differentiate(rng *rand.Rand) {
	table := make([]float32, latest+1)
	for t := range table {
		table[t] = rng.Float32()
	}
	start, finish := randomRow(rng, 0, 11<<FineBits), randomRow(rng, 10<<FineBits, 14<<FineBits)
	AddPointSlopes(&r.Slopes, table, start, rng.Float32())
	AddSpanSlopes(&r.Slopes, table, start, finish, rng.Float32())
	Route(&r.Routed, &r.Slopes, randomRow(rng, 0, 3), randomRow(rng, 0, 3), 1)
	r.Sum = SumAt(&r.Slopes, randomRow(rng, 0, 2), 1, float32(rng.IntN(2)))
}

func runAll(seed uint64) *results {
	rng, r := rand.New(rand.NewPCG(seed, 0)), &results{}
	r.draw(rng)
	r.schedule(rng)
	r.value(rng)
	r.differentiate(rng)
	return r
}

func TestThePlainLoopsGiveTheSameFiguresAsThoseInUse(t *testing.T) {
	inUse := wide
	defer func() { wide = inUse }()
	for seed := range uint64(200) {
		wide = inUse
		got := runAll(seed)
		wide = false
		require.Equal(t, runAll(seed), got, "seed %d", seed)
	}
}
