package solver

import (
	"slices"

	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/risk"
)

const (
	kindReference = pb.ProposalKind_PROPOSAL_KIND_REFERENCE
	kindMeasured  = pb.ProposalKind_PROPOSAL_KIND_MEASURED_WORK
	kindCompleted = pb.ProposalKind_PROPOSAL_KIND_COMPLETED_WORK
	kindDraft     = pb.ProposalKind_PROPOSAL_KIND_DRAFT
	kindStages    = pb.ProposalKind_PROPOSAL_KIND_STAGES

	defaultMaxAdvance = 0.1
	// defaultStagedPayments is for terms that have no number of payments and no draft.
	defaultStagedPayments = 8
)

// kindOfBasis has the ways to pay that a proposal can be limited to.
var kindOfBasis = map[pb.PaymentBasis]pb.ProposalKind{
	basis.MeasuredWork.ID:  kindMeasured,
	basis.CompletedWork.ID: kindCompleted,
	basis.Milestones.ID:    kindDraft,
	basis.Deliverables.ID:  kindStages,
	basis.Stages.ID:        kindStages,
}

// brief is a checked request for a proposal: which contracts are in play.
type brief struct {
	instance    *pb.Instance
	uncertainty risk.Uncertainty
	// reference is monthly payment under the instance's own terms and price.
	reference project
	// only is the one kind that may be recommended, if the caller named one.
	only pb.ProposalKind
	// advances are the shares to try, from the instance's own to the largest.
	advances []float64
	// staged has the terms on deliverables. It is nil if the project cannot fill a stage.
	staged *pb.Terms
}

// readBrief returns one that is unusable if faults then holds anything.
func readBrief(instance *pb.Instance, options *pb.ProposalOptions, faults *network.Violations) *brief {
	if instance.GetTerms() == nil {
		newProject(instance, faults)
		return nil
	}
	instance = withTerms(instance, proto.CloneOf(instance.Terms))
	lumpSum := onBasis(instance.Terms, basis.Deliverables.ID)
	lumpSum.Payments = 1
	unstaged := newProject(withTerms(instance, lumpSum), faults)
	if !faults.Any() && len(instance.Terms.Milestones) > 0 {
		newProject(withTerms(instance, draftTerms(instance)), faults)
	}
	if faults.Any() {
		return nil
	}

	b := &brief{instance: instance, reference: newProject(withTerms(instance, monthly(instance, unstaged.parBasis())), faults)}
	b.uncertainty = risk.ReadUncertainty(instance, faults)
	if unstaged.net.Price <= 0 {
		faults.Addf("instance.activities", "a proposal needs a contract price above 0, but no activity has an earned value")
	}
	b.readAdvances(options, faults)
	b.readStaged(unstaged.net.MostStages())
	b.readOnly(options.GetBasis(), unstaged.net, faults)
	return b
}

func (b *brief) readAdvances(options *pb.ProposalOptions, faults *network.Violations) {
	most := defaultMaxAdvance
	if options != nil && options.MaxAdvance != nil {
		most = options.GetMaxAdvance()
	}
	if !(most >= 0 && most <= 1) { // NaN too
		faults.Addf("proposal_options.max_advance", "the largest advance must be a share of the price from 0 to 1, not %v", most)
	}
	least := b.instance.Terms.AdvanceRatio
	most = max(least, min(most, b.instance.Terms.PaymentRatio))
	b.advances = slices.Compact([]float64{least, (least + most) / 2, most})
}

func (b *brief) readStaged(mostStages int) {
	if mostStages > 0 {
		b.staged = onBasis(b.instance.Terms, basis.Deliverables.ID)
		b.staged.Payments = stagedPayments(b.instance.Terms, defaultStagedPayments, mostStages)
	}
}

func (b *brief) readOnly(id pb.PaymentBasis, net *network.Network, faults *network.Violations) {
	const field = "proposal_options.basis"
	kind, known := kindOfBasis[id]
	switch {
	case id == pb.PaymentBasis_PAYMENT_BASIS_UNSPECIFIED:
	case !known:
		faults.Addf(field, "a proposal pays by measured work, completed work, stages on deliverables or the draft's milestones")
	case kind == kindMeasured && !net.Rigid:
		faults.Addf(field, "work under way can be measured in precedence form only; in arrow form use completed work")
	case kind == kindDraft && len(b.instance.Terms.Milestones) == 0:
		faults.Addf(field, "the basis of milestones needs a draft of the payments")
	case kind == kindStages && b.staged == nil:
		faults.Addf(field, "no package or activity that a stage may name has any value to pay for")
	}
	b.only = kind
}

// referenceKind is the reference's way to pay.
func (b *brief) referenceKind() pb.ProposalKind { return kindOfBasis[b.reference.instance.Terms.Basis] }

// allows reports whether a kind may be recommended.
func (b *brief) allows(kind pb.ProposalKind) bool {
	if kind == kindReference {
		kind = b.referenceKind()
	}
	return b.only == pb.ProposalKind_PROPOSAL_KIND_UNSPECIFIED || kind == b.only
}

// offer is a contract before the contractor has priced it.
type offer struct {
	kind pb.ProposalKind
	// terms leave the client no choice, and are at the instance's own price.
	terms *pb.Terms
	// stages are those that the terms' milestones were made from, if any.
	stages []network.Stage
}

// agenda lists the offers to price after the reference, the most promising first. Nil
// stands for an attempt at stages, and more of those follow the list.
func (b *brief) agenda() []*offer {
	var agenda []*offer
	own, largest := b.advances[0], b.advances[len(b.advances)-1]
	advances := slices.Compact([]float64{largest, own, b.advances[len(b.advances)/2]})
	for _, advance := range advances[:len(b.advances)] {
		for _, kind := range []pb.ProposalKind{kindMeasured, kindStages, kindDraft, kindCompleted} {
			if kind == kindStages && b.searchesStages() {
				agenda = append(agenda, nil)
			} else if terms := b.givenTerms(kind); terms != nil && (kind != b.referenceKind() || advance != own) {
				agenda = append(agenda, &offer{kind: kind, terms: withShares(terms, terms.PaymentRatio, advance)})
			}
		}
	}
	return agenda
}

func (b *brief) searchesStages() bool { return b.staged != nil && b.allows(kindStages) }

// givenTerms is nil for a kind that needs a search or is not in play. A draft is always in
// play, since whoever wrote one wants to see it.
func (b *brief) givenTerms(kind pb.ProposalKind) *pb.Terms {
	switch {
	case kind == kindDraft && len(b.instance.Terms.Milestones) > 0:
		return draftTerms(b.instance)
	case kind == kindMeasured && b.allows(kind) && b.reference.net.Rigid:
		return monthly(b.instance, basis.MeasuredWork.ID)
	case kind == kindCompleted && b.allows(kind):
		return monthly(b.instance, basis.CompletedWork.ID)
	}
	return nil
}

// withShares returns terms with another payment ratio and advance. A milestone's amount is
// what is left after retention and recovery of the advance, so it follows them.
func withShares(terms *pb.Terms, paymentRatio, advance float64) *pb.Terms {
	changed := proto.CloneOf(terms)
	changed.PaymentRatio, changed.AdvanceRatio = paymentRatio, advance
	if before := terms.PaymentRatio - terms.AdvanceRatio; before > 0 {
		for _, milestone := range changed.Milestones {
			milestone.Amount *= (paymentRatio - advance) / before
		}
	}
	return changed
}
