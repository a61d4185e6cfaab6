package standings

import "github.com/paysched/paysched/solver/internal/network"

// maxResponses bounds a cache of responses, which then starts afresh.
const maxResponses = 1 << 17

// Responses caches, by the key of a payment set, what its best known response is worth.
type Responses map[string]Response

// Response is what is kept of one.
type Response struct {
	network.Worth
	Proven bool
}

// Note replaces what is known of a plan's set.
func (r Responses) Note(plan *network.Plan) {
	if len(r) >= maxResponses {
		clear(r)
	}
	r[plan.Set.Key()] = Response{plan.Worth(), plan.Proven}
}
