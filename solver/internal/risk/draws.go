package risk

import (
	"math"
	"sync"

	"github.com/paysched/paysched/solver/internal/lanes"
)

// Sample names some draws. Draw d of activity i depends on the seed, d and i alone, so
// all contracts of a project see the same draws, and a larger sample extends a smaller.
type Sample struct {
	Seed  uint64
	Draws int
}

const (
	// The shared deviate, and the whole one for a range, lie on a grid:
	// z is at level middleLevel + z·levelsPerUnit.
	levelsPerUnit = 512
	middleLevel   = lanes.Levels / 2
	// maxCommon bounds the shared deviate, so that the sum of both stays on the grid.
	maxCommon = 6
)

// law is how one activity's duration is drawn.
type law struct {
	// planned is the duration of every draw if the law is fixed.
	planned  int32
	fixed    bool
	triangle *lanes.Triangle
	key      int32
}

// dice holds the decks that turn hashes into an activity's own part of its deviate: as a
// factor on the planned duration, or for a range as steps on the grid.
//
// Within a draw, every activity takes an independent and uniformly chosen card. The draws of
// one hand take neighbouring cards, which the shuffle leaves nearly uncorrelated.
type dice struct {
	commonWeight float64
	factors      lanes.Deck[float32]
	steps        lanes.Deck[int32]
	// factorAt gives the shared part.
	factorAt lanes.ByLevel
}

func newDice(u Uncertainty) *dice {
	d := &dice{commonWeight: math.Sqrt(u.Correlation)}
	normals, ownWeight := standardNormals(), math.Sqrt(1-u.Correlation)
	for i := range d.factors {
		z := ownWeight * normals[i%len(normals)]
		d.factors[i] = float32(math.Exp(u.Spread * z))
		d.steps[i] = int32(math.Round(z * levelsPerUnit))
	}
	for level := range d.factorAt {
		d.factorAt[level] = float32(math.Exp(u.Spread * deviateAt(level)))
	}
	return d
}

func deviateAt(level int) float64 { return float64(level-middleLevel) / levelsPerUnit }

func normalQuantile(p float64) float64 { return math.Sqrt2 * math.Erfinv(2*p-1) }

// standardNormals holds the mean of each of the normal distribution's equally likely slices,
// shuffled.
var standardNormals = sync.OnceValue(func() []float64 {
	const slices = 1 << lanes.DeckBits
	density := func(edge int) float64 {
		z := normalQuantile(float64(edge) / slices)
		return math.Exp(-z*z/2) / math.Sqrt(2*math.Pi)
	}
	means := make([]float64, slices)
	for i := range means {
		other := hash(uint64(i)) % uint64(i+1)
		means[i] = means[other]
		means[other] = (density(i) - density(i+1)) * slices
	}
	return means
})

// probabilities is the normal distribution function.
var probabilities = sync.OnceValue(func() *lanes.ByLevel {
	var table lanes.ByLevel
	for level := range table {
		table[level] = float32(math.Erfc(-deviateAt(level)/math.Sqrt2) / 2)
	}
	return &table
})

func (u Uncertainty) newLaw(key modeOf, planned int32) law {
	l := law{planned: planned, key: int32(hash(uint64(key.activity)))}
	r, ranged := u.ranges[key]
	switch {
	case !ranged:
		l.fixed = u.Spread == 0 || planned == 0
	case r.shortest == r.longest:
		l.fixed = true
	default:
		below, above := float64(planned-r.shortest), float64(r.longest-planned)
		width := below + above
		l.triangle = &lanes.Triangle{
			Low: float32(r.shortest), Rise: float32(width * below), Peak: float32(below / width),
			High: float32(r.longest), Fall: float32(width * above),
		}
	}
	return l
}

// hash is SplitMix64's output for a state.
func hash(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// throw is a block of draws, from which any activity's durations follow.
type throw struct {
	*dice
	keys lanes.Keys
	// The shared deviate, in the forms of both decks.
	commonFactors lanes.Factors
	commonLevels  lanes.Row
}

// cast takes the draws from first on. If stratified, each lane has its own slice of the
// shared deviate. Means are then more exact, but the draws are not independent.
func (t *throw) cast(seed uint64, first int, stratified bool) {
	stream := hash(seed)
	for lane := range lanes.Width {
		bits := hash(stream + uint64(first+lane))
		p := (float64(bits>>32) + 0.5) / (1 << 32)
		if stratified {
			p = (float64(lane) + p) / lanes.Width
		}
		z := t.commonWeight * min(max(normalQuantile(p), -maxCommon), maxCommon)
		t.keys[lane/lanes.Hand] = int32(bits)
		t.commonLevels[lane] = int32(middleLevel + 0.5 + z*levelsPerUnit)
		t.commonFactors[lane] = t.factorAt[t.commonLevels[lane]]
	}
}

// draw writes an activity's durations, times 2^shift.
func (t *throw) draw(out *lanes.Row, l *law, shift uint64) {
	if l.fixed {
		lanes.Fill(out, l.planned<<shift)
		return
	}
	rounding := lanes.Rounding{Least: float32(min(l.planned, 1)), Most: Horizon, Shift: shift}
	if l.triangle != nil {
		lanes.Deviate(out, &t.commonLevels, &t.steps, &t.keys, l.key)
		lanes.Quantile(out, out, probabilities(), l.triangle, &rounding)
	} else {
		lanes.Scale(out, &t.commonFactors, &t.factors, &t.keys, l.key, float32(l.planned), &rounding)
	}
}

// Durations returns a sample's, by activity and then by draw. It is for small samples.
func (g *Game) Durations(sample Sample) [][]int32 {
	durations := make([][]int32, len(g.work))
	for i := range durations {
		durations[i] = make([]int32, sample.Draws)
	}
	t := throw{dice: g.dice}
	var row lanes.Row
	for first := 0; first < sample.Draws; first += lanes.Width {
		t.cast(sample.Seed, first, false)
		for _, w := range g.work {
			t.draw(&row, &w.law, 0)
			copy(durations[w.activity][first:], row[:])
		}
	}
	return durations
}
