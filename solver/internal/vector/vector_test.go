package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestEveryLoopMatchesItsDefinitionAtEveryLength(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(n int) []float64 {
		s := make([]float64, n)
		for i := range s {
			s[i] = random.NormFloat64()
		}
		return s
	}
	type loops struct {
		set, raise      func(out, a []float64, wa float64, b []float64, wb, c float64)
		rising, falling func(out, a []float64, wa float64, b []float64, wb, top float64) float64
		max             func(a []float64, wa float64, b []float64, wb, top float64) float64
	}
	for _, l := range []loops{{Set, Raise, Rising, Falling, Max}, {plainSet, plainRaise, plainRising, plainFalling, plainMax}} {
		for trial := range 400 {
			n := trial % 20
			a, b, old, k := draw(n), draw(n), draw(n+1), draw(3) // the extra entry must stay as it is
			wa, wb, c, top := k[0], k[1], k[2], []float64{k[2], math.Inf(-1)}[trial/20%2]
			terms := []float64{}
			for i := range n {
				terms = append(terms, term(a[i], wa, b[i], wb))
			}
			highest := func(terms []float64) float64 { return slices.Max(append([]float64{top}, terms...)) }
			want := func(entry func(i int) float64) []float64 {
				out := slices.Clone(old)
				for i := range n {
					out[i] = entry(i)
				}
				return out
			}

			out := slices.Clone(old)
			l.set(out, a, wa, b, wb, c)
			require.Equal(t, want(func(i int) float64 { return terms[i] + c }), out)
			out = slices.Clone(old)
			l.raise(out, a, wa, b, wb, c)
			require.Equal(t, want(func(i int) float64 { return max(old[i], terms[i]+c) }), out)
			require.Equal(t, highest(terms), l.rising(out, a, wa, b, wb, top))
			require.Equal(t, want(func(i int) float64 { return highest(terms[:i+1]) }), out)
			require.Equal(t, highest(terms), l.falling(out, a, wa, b, wb, top))
			require.Equal(t, want(func(i int) float64 { return highest(terms[i:]) }), out)
			require.Equal(t, highest(terms), l.max(a, wa, b, wb, top))
		}
	}
}

func TestAShortSliceIsRefused(t *testing.T) {
	long, short := make([]float64, 8), make([]float64, 7)
	require.Panics(t, func() { Set(short, long, 1, long, 1, 0) })
	require.Panics(t, func() { Max(long, 1, short, 1, 0) })
}
