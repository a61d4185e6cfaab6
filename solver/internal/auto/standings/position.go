package standings

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/paysched/paysched/solver/internal/network"
)

// Position is where a search would carry on from. It is stored in checkpoints, so
// its JSON must stay readable.
type Position struct {
	Round   int  `json:"round"`
	Proving bool `json:"proving"`
	// Hard says that a response has defied a long attempt at its proof.
	Hard bool `json:"hard"`
	// Seeds counts the seeds handed out.
	Seeds uint64 `json:"seeds"`
	// Moves counts a walk's moves, and Current is where they have led.
	Moves   uint64      `json:"moves"`
	Current network.Set `json:"current"`
	// Work is what the walk has spent in this round, and Idle how many responses it
	// has seen since the leaders last changed.
	Work float64 `json:"work"`
	Idle int     `json:"idle"`
	// Next is the first set, in lexicographic order, that the proof has not dealt
	// with. Nil means the very first.
	Next network.Set `json:"unsettled"`
	// Proven is the best plan with a proven response. No set before Next beats it.
	Proven *network.Plan `json:"proven"`
}

// ReadPosition checks a saved position against its instance. An empty one is the start.
func ReadPosition(net *network.Network, saved json.RawMessage) (*Position, error) {
	p := &Position{}
	if len(saved) == 0 {
		return p, nil
	}
	if err := json.Unmarshal(saved, p); err != nil {
		return nil, fmt.Errorf("solver: reading the checkpoint's position: %w", err)
	}
	unsetOrFits := func(set network.Set) bool { return set == nil || net.IsSet(set) }
	if p.Round < 0 || !unsetOrFits(p.Current) || !unsetOrFits(p.Next) {
		return nil, errMisfit
	}
	if p.Proven == nil {
		return p, nil
	}
	fits, sound := net.Revalue(p.Proven)
	if !fits {
		return nil, errMisfit
	}
	if !sound || !p.Proven.Proven || !net.Accepts(p.Proven) { // the proof so far has pruned by wrong figures
		p.Proven = nil
		p.Next = nil
	}
	return p, nil
}

var errMisfit = errors.New("solver: the checkpoint's position does not fit the instance")
