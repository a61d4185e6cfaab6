package network

import "github.com/paysched/paysched/internal/basis"

// Basis keeps the names that callers used before package basis, until they have moved.
type Basis struct{ basis.Basis }

// The bases.
var (
	EarnedValue   = Basis{basis.EarnedValue}
	Stages        = Basis{basis.Stages}
	Milestones    = Basis{basis.Milestones}
	CompletedWork = Basis{basis.CompletedWork}
	MeasuredWork  = Basis{basis.MeasuredWork}
)

// Gated is Fixed.
func (b Basis) Gated() bool { return b.Fixed() }
