package rpc

import (
	"fmt"
	"slices"
	"strings"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// MostEntries is about twice what the largest valid request holds in its lists.
// Two bytes can encode an entry that takes 200 in memory, so the limit on
// a request's size alone would allow one that takes gigabytes.
const MostEntries = 2_000_000

const mostUnknownFields = 20

// Inside these messages an unknown field is refused, since it may be a term that the
// caller relies on. Elsewhere it is dropped.
var contractMessages = []protoreflect.FullName{"paysched.v1.Instance", "paysched.v1.ContractTerms", "paysched.v1.ImportOptions"}

// survey is what can be told of a request without decoding it.
type survey struct {
	// entries counts those of lists and maps.
	entries int
	unknown faults
	path    []step
}

type step struct {
	field protoreflect.FieldDescriptor
	// before is the bytes of the enclosing message that precede the field.
	before []byte
}

// walk stops at any malformed part. The API's messages are not recursive, which
// bounds the depth.
func (s *survey) walk(content []byte, message protoreflect.MessageDescriptor, inContract bool) {
	inContract = inContract || slices.Contains(contractMessages, message.FullName())
	for at := 0; at < len(content) && s.entries <= MostEntries; {
		number, wireType, size := protowire.ConsumeField(content[at:])
		if size < 0 {
			return
		}
		field := message.Fields().ByNumber(number)
		known := field != nil && decodes(field, wireType)
		if !known && inContract && len(s.unknown) < mostUnknownFields {
			s.unknown.add(s.where(), "%s has a field number %d that this server does not know; it serves API revision %d, so upgrade it or leave the field out",
				message.Name(), number, apiRevision)
		}
		if known && field.Cardinality() == protoreflect.Repeated {
			s.entries++
		}
		if known && field.Message() != nil {
			_, _, tagSize := protowire.ConsumeTag(content[at:])
			inner, _ := protowire.ConsumeBytes(content[at+tagSize:])
			s.path = append(s.path, step{field, content[:at]})
			s.walk(inner, field.Message(), inContract)
			s.path = s.path[:len(s.path)-1]
		}
		at += size
	}
}

// decodes is false for a value that protobuf would set aside as an unknown field.
func decodes(field protoreflect.FieldDescriptor, wireType protowire.Type) bool {
	if field.IsList() && wireType == protowire.BytesType {
		return true // numbers may be packed
	}
	switch field.Kind() {
	case protoreflect.MessageKind, protoreflect.StringKind, protoreflect.BytesKind:
		return wireType == protowire.BytesType
	case protoreflect.DoubleKind, protoreflect.Fixed64Kind, protoreflect.Sfixed64Kind:
		return wireType == protowire.Fixed64Type
	case protoreflect.FloatKind, protoreflect.Fixed32Kind, protoreflect.Sfixed32Kind:
		return wireType == protowire.Fixed32Type
	}
	return wireType == protowire.VarintType
}

// where names the message in hand, such as "instance.activities[3].modes[0]".
func (s *survey) where() string {
	names := make([]string, len(s.path))
	for i, step := range s.path {
		names[i] = string(step.field.Name())
		if step.field.IsList() {
			names[i] += fmt.Sprintf("[%d]", occurrences(step.before, step.field.Number()))
		}
	}
	return strings.Join(names, ".")
}

func occurrences(wellFormed []byte, wanted protowire.Number) (count int) {
	for len(wellFormed) > 0 {
		number, _, size := protowire.ConsumeField(wellFormed)
		wellFormed = wellFormed[size:]
		if number == wanted {
			count++
		}
	}
	return count
}
