package paper

import "math/rand/v2"

// dice spares the inner loop the interface call that rand.Rand makes.
type dice struct{ rand.PCG }

// below draws from 0 to n-1. Its bias, at most n in 2³², is of no account here.
func (d *dice) below(n int) int { return int((d.Uint64() >> 32) * uint64(n) >> 32) }
