// Package terms describes each contract term once: its names, kind, range and wording.
// The command line's flags, the reading of plain terms, the range checks, the list of terms
// in force and the notes on defaults follow from the catalogue. `make generate` copies it
// as JSON for the page and the Python client.
package terms

import (
	"cmp"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
)

// Kind says how a term is written.
type Kind string

// The kinds that ContractTerms holds as numbers.
const (
	Count  Kind = "count"  // 12
	Share  Kind = "share"  // 5%
	Rate   Kind = "rate"   // 8%, a year
	Amount Kind = "amount" // 1,500,000
	Number Kind = "number" // 0.2
)

// The kinds that ContractTerms holds as typed, since their value depends on the project.
const (
	Sum      Kind = "sum"       // 250,000, or 10% of the price
	DailySum Kind = "daily_sum" // 5,000 a working day, or 35,000/w
	Length   Kind = "length"    // 28d
	Date     Kind = "date"      // 2028-06-30, or a number of periods
	Words    Kind = "words"     // a form of the term's own
)

// The other kinds.
const (
	Switch Kind = "switch"
	List   Kind = "list"
	Basis  Kind = "basis"
	// Draft is a list of payments, and File a table of them.
	Draft Kind = "draft"
	File  Kind = "file"
)

// Group is a heading under which help and forms list terms.
type Group struct {
	Name  string `json:"name"`
	Title string `json:"title"`
}

// The groups.
var (
	Contract = Group{"contract", "How the work is paid"}
	Cash     = Group{"cash", "Advance, delay and retention"}
	Time     = Group{"time", "Time, damages and bonus"}
	Worth    = Group{"worth", "What money is worth"}
	Costs    = Group{"costs", "The contractor's price and costs"}
	Rules    = Group{"rules", "Rules that a plan must pass"}
	Risk     = Group{"risk", "Uncertain durations"}

	Groups = []Group{Contract, Cash, Time, Worth, Costs, Rules, Risk}
)

// Term is a field of ContractTerms.
type Term struct {
	Field string
	// OtherFlag is the flag's name, where it is not the field's with hyphens.
	OtherFlag string
	// NoFlag marks a field that the command line sets in another way.
	NoFlag bool
	Kind   Kind
	// Range bounds a term that is given as a number.
	Range Range
	Group Group

	// Label is the term's title in a form, and Noun its name in a sentence.
	Label, Noun string
	// Help explains the term in a sentence or two, and Example is a value as it is typed.
	Help, Example string

	// Sets is the field of Terms that holds the term, if there is one.
	Sets Stored
	// On limits the term to the bases on which it has an effect. Nil means all.
	On func(basis.Basis) bool
	// Private marks what the client assumes or demands of a plan, and is no part of the
	// contract that the other party sees.
	Private bool
	// JudgesResponse marks a rule that needs a contractor's rate above 0, and Shape one of
	// those that is about the size or spacing of payments.
	JudgesResponse, Shape bool
	// Scales marks a sum that moves with an open price.
	Scales bool
}

// Stored is a field of Terms.
type Stored struct {
	Field string
	// Title heads the term in the list of those in force, where it differs from the label.
	Title string
	// Noun names the field in a fault, where it differs from the term's.
	Noun string
	// Range is zero for a field that the solver checks against other terms.
	Range Range
}

// Find looks up a field of ContractTerms.
func Find(field string) (Term, bool) {
	return first(func(t Term) bool { return t.Field == field })
}

// Setting looks up the term that sets a field of Terms.
func Setting(stored string) (Term, bool) {
	return first(func(t Term) bool { return t.Sets.Field == stored && stored != "" })
}

func first(matches func(Term) bool) (Term, bool) {
	at := slices.IndexFunc(All, matches)
	if at < 0 {
		return Term{}, false
	}
	return All[at], true
}

// Flag is the term's flag without its dashes, or empty if it has none.
func (t Term) Flag() string {
	if t.NoFlag {
		return ""
	}
	return cmp.Or(t.OtherFlag, strings.ReplaceAll(t.Field, "_", "-"))
}

// AppliesOn reports whether the term has an effect on a basis.
func (t Term) AppliesOn(b basis.Basis) bool { return t.On == nil || t.On(b) }

// Descriptor is the term's field in ContractTerms.
func (t Term) Descriptor() protoreflect.FieldDescriptor { return fieldOf(&pb.ContractTerms{}, t.Field) }

// IsGiven reports whether a caller gave the term.
func (t Term) IsGiven(given *pb.ContractTerms) bool { return given.ProtoReflect().Has(t.Descriptor()) }

// Text is what a caller typed. It is empty unless ContractTerms holds the term as a string.
func (t Term) Text(given *pb.ContractTerms) string {
	text, _ := given.ProtoReflect().Get(t.Descriptor()).Interface().(string)
	return text
}

// IsSet reports whether the field has a value. For a field that cannot be unset, 0 is none.
func (s Stored) IsSet(terms *pb.Terms) bool { return terms.ProtoReflect().Has(s.descriptor()) }

// Value reads a field that holds a number, or adds up a list of times. It is 0 for any other.
func (s Stored) Value(terms *pb.Terms) float64 { return numberIn(terms, s.descriptor()) }

// Copy gives some terms the number that others have, or none.
func (s Stored) Copy(to, from *pb.Terms) {
	if s.IsSet(from) {
		s.Set(to, s.Value(from))
	} else {
		s.Clear(to)
	}
}

// Set writes a field that holds a number.
func (s Stored) Set(terms *pb.Terms, value float64) {
	field := s.descriptor()
	if field.Kind() == protoreflect.Int32Kind {
		terms.ProtoReflect().Set(field, protoreflect.ValueOfInt32(int32(value)))
	} else {
		terms.ProtoReflect().Set(field, protoreflect.ValueOfFloat64(value))
	}
}

// Clear removes the term.
func (s Stored) Clear(terms *pb.Terms) { terms.ProtoReflect().Clear(s.descriptor()) }

func (s Stored) descriptor() protoreflect.FieldDescriptor { return fieldOf(&pb.Terms{}, s.Field) }

func fieldOf(message proto.Message, name string) protoreflect.FieldDescriptor {
	return message.ProtoReflect().Descriptor().Fields().ByName(protoreflect.Name(name))
}

func numberIn(message proto.Message, field protoreflect.FieldDescriptor) float64 {
	switch value := message.ProtoReflect().Get(field).Interface().(type) {
	case float64:
		return value
	case int32:
		return float64(value)
	case protoreflect.List:
		sum := 0.0
		for i := range value.Len() {
			time, _ := value.Get(i).Interface().(int32)
			sum += float64(time)
		}
		return sum
	}
	return 0
}
