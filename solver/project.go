package solver

import (
	"errors"
	"sync"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/workdays"
	"github.com/paysched/paysched/solver/internal/network"
)

// Validate returns a *ValidationError that lists every fault of an instance, or
// nil. A deadline or floor that cannot be met is no fault: it is a result.
func Validate(instance *pb.Instance) error {
	var faults network.Violations
	newProject(instance, &faults)
	return errorOf(&faults)
}

// project translates between an instance's ids and dates and the plain indices
// that the algorithms use.
type project struct {
	net *network.Network
	// instance has its own terms, so that the caller may go on to change theirs.
	instance *pb.Instance
	// fingerprint is worked out once, though a server checkpoints often.
	fingerprint func() string
	// givenTitles are a caller's own for its stages, in their order.
	givenTitles []string
}

// newProject must be the first to use faults. Its result is unusable if they
// then hold anything.
func newProject(instance *pb.Instance, faults *network.Violations) project {
	if instance == nil {
		faults.Addf("instance", "an instance is required")
		return project{}
	}
	p := project{net: network.Build(instance, faults), instance: withTerms(instance, proto.CloneOf(instance.Terms))}
	p.fingerprint = sync.OnceValue(func() string { return p.net.Fingerprint() })
	var fault *workdays.FieldError
	if _, err := workdays.New(p.instance.Calendar); errors.As(err, &fault) {
		faults.Addf("calendar."+fault.Field, "%s", fault.Cause)
	}
	for i := range faults.List {
		faults.List[i].Field = "instance." + faults.List[i].Field
	}
	return p
}

// hasFingerprint reports whether a stored result or checkpoint is of this problem.
func (p project) hasFingerprint(stored string) bool {
	return stored == p.fingerprint() || (stored != "" && stored == p.net.FormerFingerprint())
}

func (p project) dates() *workdays.Calendar {
	dates, _ := workdays.New(p.instance.Calendar) // checked by newProject
	return dates
}

// withTerms shares everything but the terms with the instance.
func withTerms(instance *pb.Instance, terms *pb.Terms) *pb.Instance {
	other := &pb.Instance{}
	instance.ProtoReflect().Range(func(field protoreflect.FieldDescriptor, value protoreflect.Value) bool {
		other.ProtoReflect().Set(field, value)
		return true
	})
	other.Terms = terms
	return other
}
