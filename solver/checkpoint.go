package solver

import (
	"encoding/json"
	"errors"
	"fmt"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
)

// checkpointVersion changes whenever an older checkpoint needs converting, which
// includes any change to the order of events in package network.
const checkpointVersion = 1

type checkpoint struct {
	Version   int             `json:"version"`
	Algorithm pb.Algorithm    `json:"algorithm"`
	Instance  string          `json:"instance"`
	State     control.State   `json:"state"`
	Position  json.RawMessage `json:"position,omitempty"`
}

// Checkpoint returns what RestoreSearch needs to carry on: the best plan, the
// budget spent and the algorithm's position. It includes every plan that Run has
// passed to its observer, and does not hold up the search.
func (s *Search) Checkpoint() ([]byte, error) {
	state, _, position := s.control.Snapshot()
	saved := checkpoint{Version: checkpointVersion, Algorithm: s.options.Algorithm, Instance: s.fingerprint(), State: state, Position: s.position}
	if position != nil {
		var err error
		saved.Position, err = json.Marshal(position)
		if err != nil {
			return nil, fmt.Errorf("solver: writing a checkpoint: %w", err)
		}
	}
	return json.Marshal(saved)
}

// RestoreSearch prepares a search that carries on from a checkpoint of the same
// instance and algorithm. The options' budget counts what is already spent. An
// empty checkpoint starts afresh.
//
// Caches are not saved, so a restored search may take another course than one
// that was never interrupted.
func RestoreSearch(instance *pb.Instance, options *pb.SolveOptions, data []byte) (*Search, error) {
	s, err := NewSearch(instance, options)
	if err != nil || len(data) == 0 {
		return s, err
	}
	var saved checkpoint
	if err := json.Unmarshal(data, &saved); err != nil {
		return nil, fmt.Errorf("solver: reading the checkpoint: %w", err)
	}
	switch {
	case saved.Version != checkpointVersion:
		return nil, fmt.Errorf("solver: the checkpoint has version %d, but this build reads version %d", saved.Version, checkpointVersion)
	case !s.hasFingerprint(saved.Instance) || saved.Algorithm != s.options.Algorithm:
		return nil, errors.New("solver: the checkpoint is of another instance or algorithm")
	}
	if err := saved.revalue(s.net); err != nil {
		return nil, err
	}
	saved.State.Phase = pb.Phase_PHASE_UNSPECIFIED
	s.control = control.New(limitsOf(s.options.Budget), saved.State)
	s.position = saved.Position
	return s, nil
}

// revalue gives the stored plans their own NPVs. If those are not the stored ones,
// the bound and the position rest on wrong figures, and are dropped.
func (c *checkpoint) revalue(net *network.Network) error {
	for _, plan := range []**network.Plan{&c.State.Closest, &c.State.Best} {
		if *plan == nil {
			continue
		}
		fits, sound := net.Revalue(*plan)
		if !fits {
			return errors.New("solver: the checkpoint's plan does not fit the instance")
		}
		if !sound {
			c.State.ClientBound, c.Position = nil, nil
		}
		if net.Accepts(*plan) != (plan == &c.State.Best) {
			*plan = nil
			c.State.ClientBound = nil
			c.Position = nil
		}
	}
	return nil
}
