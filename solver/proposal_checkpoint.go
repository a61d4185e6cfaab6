package solver

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/risk"
)

// proposalCheckpointVersion changes whenever an older one needs converting, which includes
// any change to the order of events in package network.
const proposalCheckpointVersion = 1

// proposalCheckpoint holds choices only. Every figure is worked out again from them.
type proposalCheckpoint struct {
	Version int `json:"proposalVersion"`
	// Instance is the fingerprint of the reference.
	Instance string        `json:"instance"`
	State    control.State `json:"state"`
	Taken    int           `json:"taken"`
	// Bids start with the reference's.
	Bids []savedBid `json:"bids"`
}

type savedBid struct {
	Kind     pb.ProposalKind `json:"kind"`
	Terms    json.RawMessage `json:"terms"`
	Stages   []network.Stage `json:"stages,omitempty"`
	Price    float64         `json:"price"`
	Response *network.Plan   `json:"response"`
	Targets  risk.Targets    `json:"targets"`
}

// Checkpoint returns what RestoreProposalSearch needs to carry on: the best contract of each
// kind and the budget spent. It does not hold up the search.
func (s *ProposalSearch) Checkpoint() ([]byte, error) {
	state, _, _ := s.control.Snapshot()
	state.Best = nil
	s.mu.Lock()
	table, taken := s.standings, s.taken
	s.mu.Unlock()

	saved := proposalCheckpoint{Version: proposalCheckpointVersion, Instance: s.reference.fingerprint(), State: state, Taken: taken}
	for _, b := range table.bids() {
		terms, err := protojson.Marshal(b.terms)
		if err != nil {
			return nil, fmt.Errorf("solver: writing a checkpoint: %w", err)
		}
		saved.Bids = append(saved.Bids, savedBid{b.kind, terms, b.stages, b.price, b.response, b.targets})
	}
	return json.Marshal(saved)
}

// RestoreProposalSearch prepares a search that carries on from a checkpoint of the same
// instance and proposal options. The budget counts what is already spent. An empty
// checkpoint starts afresh.
func RestoreProposalSearch(instance *pb.Instance, options *pb.SolveOptions, proposal *pb.ProposalOptions, data []byte) (*ProposalSearch, error) {
	s, err := NewProposalSearch(instance, options, proposal)
	if err != nil || len(data) == 0 {
		return s, err
	}
	var saved proposalCheckpoint
	if err := json.Unmarshal(data, &saved); err != nil {
		return nil, fmt.Errorf("solver: reading the checkpoint: %w", err)
	}
	switch {
	case saved.Version != proposalCheckpointVersion:
		return nil, fmt.Errorf("solver: the proposal's checkpoint has version %d, but this build reads version %d", saved.Version, proposalCheckpointVersion)
	case saved.Instance != s.reference.fingerprint():
		return nil, errors.New("solver: the checkpoint is of another instance")
	}

	pricer := s.newPricer(func() bool { return false })
	for _, savedBid := range saved.Bids {
		b := pricer.restore(savedBid, s.standings[kindReference])
		if b == nil {
			return nil, errors.New("solver: a contract of the checkpoint does not fit the instance")
		}
		s.standings[b.kind] = b
	}
	if winner := s.winner(s.standings); winner != nil {
		s.leader = winner.row
	}
	s.taken = max(0, saved.Taken)
	spent := control.State{Iterations: saved.State.Iterations, ImprovedAt: saved.State.ImprovedAt, Elapsed: saved.State.Elapsed, Best: npvsOf(s.leader)}
	s.control = control.New(limitsOf(s.options.Budget), spent)
	return s, nil
}

// restore returns nil for what this package cannot have written.
func (p *pricer) restore(saved savedBid, reference *bid) *bid {
	o := offer{kind: saved.Kind, terms: &pb.Terms{}, stages: saved.Stages}
	isFirst := reference == nil
	if o.kind < kindReference || o.kind > kindStages || isFirst != (o.kind == kindReference) || protojson.Unmarshal(saved.Terms, o.terms) != nil {
		return nil
	}
	contract, valid := p.contractAt(o.terms, saved.Price)
	if !valid || contract.net.Basis.Chosen() || saved.Response == nil {
		return nil
	}
	fits, _ := contract.net.Revalue(saved.Response)
	outOfRange := func(target int32) bool { return target < 0 || target > contract.net.Deadline }
	if !fits || len(saved.Targets) != len(contract.net.Events) || slices.ContainsFunc(saved.Targets, outOfRange) {
		return nil
	}
	q := p.valued(&quote{project: contract, price: saved.Price, response: saved.Response}, saved.Targets)
	if isFirst {
		return p.bid(o, q, q)
	}
	return p.bid(o, q, reference.quote)
}
