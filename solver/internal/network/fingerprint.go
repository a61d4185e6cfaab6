package network

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"
	"slices"

	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
)

// Fingerprint identifies the problem and the order of its indices. Checkpoints
// and results store it, so an instance's fingerprint must never change.
func (n *Network) Fingerprint() string { return n.fingerprint(n.laterTerms) }

// FormerFingerprint is the one that results and checkpoints have stored for this problem
// where the default basis was written out. On any other basis it is empty.
func (n *Network) FormerFingerprint() string {
	if n.Basis.ID != basis.Of(nil).ID {
		return ""
	}
	spelled := laterTerm{number: basisNumber, kind: wholeKind, data: binary.AppendUvarint(nil, uint64(n.Basis.ID))}
	return n.fingerprint(append(slices.Clone(n.laterTerms), spelled))
}

func (n *Network) fingerprint(later []laterTerm) string {
	data := make([]byte, 0, 8*(8+2*len(n.Events)+7*len(n.Activities)+3*len(n.Links)))
	put := func(numbers ...float64) {
		for _, x := range numbers {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
		}
	}
	put(float64(n.Payments), n.Ratio, n.Client.Rate, n.StartShare, n.Return, float64(n.Deadline), n.Floor)
	put(n.Value...)
	for _, a := range n.Activities {
		put(float64(a.Tail), float64(a.Head), float64(len(a.Modes)))
		for _, mode := range a.Modes {
			put(float64(mode.Duration), mode.Cost)
		}
	}
	for _, l := range n.Links {
		put(float64(l.Tail), float64(l.Head), float64(l.Lag))
	}
	for _, event := range n.Payable {
		put(float64(event))
	}
	for _, d := range n.Dates {
		put(-1, float64(d.Event), float64(d.Earliest), float64(d.Latest))
	}
	for _, m := range n.Milestones {
		put(-2, m.Amount)
		for _, event := range m.Events {
			put(float64(event))
		}
	}
	if n.Basis.Choice == basis.ChoosesStages {
		n.putDeliverables(put)
	}
	byNumber := func(a, b laterTerm) int { return cmp.Compare(a.number, b.number) }
	for _, term := range slices.SortedFunc(slices.Values(later), byNumber) {
		data = binary.AppendUvarint(data, term.number<<3|term.kind)
		data = append(data, term.data...)
	}
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:16])
}

func (n *Network) putDeliverables(put func(...float64)) {
	put(-3, float64(n.MaxDeliverables))
	for _, a := range n.Activities {
		put(float64(a.Package))
	}
	for _, p := range n.Packages {
		put(float64(p.Parent))
	}
	for _, payable := range [][]int32{n.PayablePackages, n.PayableActivities} {
		put(-4)
		for _, i := range payable {
			put(float64(i))
		}
	}
}

// laterTerm is a field of the terms as the fingerprint takes it in. The layout is fixed
// here, by the fingerprints that are stored, and no library decides it.
type laterTerm struct {
	number, kind uint64
	data         []byte
}

// The kinds of later terms.
const (
	wholeKind = iota
	realKind
	listKind
)

const (
	// lastFirstTerm is the number of the last field that the first fingerprints covered.
	lastFirstTerm = 8
	basisNumber   = 23
)

// laterTerms lists whichever valid terms the fingerprint does not name, so that a new
// one cannot be missed.
func laterTerms(terms *pb.Terms) []laterTerm {
	named := []protoreflect.Name{"milestones", "max_deliverables", "payable_deliverables"}
	if basis.Of(terms) == basis.Of(nil) {
		named = append(named, "basis")
	}
	var later []laterTerm
	terms.ProtoReflect().Range(func(field protoreflect.FieldDescriptor, value protoreflect.Value) bool {
		if field.Number() > lastFirstTerm && !slices.Contains(named, field.Name()) {
			kind, data := layOut(value)
			later = append(later, laterTerm{number: uint64(field.Number()), kind: kind, data: data})
		}
		return true
	})
	return later
}

func layOut(value protoreflect.Value) (kind uint64, data []byte) {
	switch v := value.Interface().(type) {
	case float64:
		return realKind, binary.LittleEndian.AppendUint64(nil, math.Float64bits(v))
	case bool: // only a true one is listed
		return wholeKind, []byte{1}
	case protoreflect.EnumNumber:
		return wholeKind, binary.AppendUvarint(nil, uint64(v))
	case protoreflect.List:
		var items []byte
		for i := range v.Len() {
			_, item := layOut(v.Get(i))
			items = append(items, item...)
		}
		return listKind, append(binary.AppendUvarint(nil, uint64(len(items))), items...)
	}
	return wholeKind, binary.AppendUvarint(nil, uint64(value.Int()))
}
