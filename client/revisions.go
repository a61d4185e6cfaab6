package client

import (
	_ "embed"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// revisionHeader is on every answer of a server of revision 2 or later.
const revisionHeader = "paysched-api-revision"

//go:embed revisions.txt
var revisionsText string

// revisions has the numbers on each line of revisions.txt, and none for a line with "-".
var revisions = sync.OnceValue(func() map[string][]int32 {
	table := map[string][]int32{}
	for line := range strings.Lines(revisionsText) {
		words := strings.Fields(line)
		if len(words) == 0 || words[0] == "#" {
			continue
		}
		var numbers []int32
		for _, word := range words[1:] {
			if number, err := strconv.ParseInt(word, 10, 32); err == nil {
				numbers = append(numbers, int32(number))
			}
		}
		table[words[0]] = numbers
	}
	return table
})

// revisionOf returns the first revision in which a message has a field number, or an
// enum a value. Where the table does not say, it leaves the judgement to the server.
func revisionOf(parent protoreflect.Descriptor, number int32) int32 {
	highest := revisions()[string(parent.Name())]
	tooOld, _ := slices.BinarySearch(highest, number)
	if tooOld == len(highest) {
		return 1
	}
	return int32(tooOld) + 1
}

func isDispensable(field protoreflect.FieldDescriptor) bool {
	_, listed := revisions()[string(field.Parent().Name())+"."+string(field.Name())]
	return listed
}

// visit is called for a field that is set. path leads to its message, as in "instance.terms.".
type visit func(path func() string, message protoreflect.Message, field protoreflect.FieldDescriptor, revision int32)

// walk visits a message's fields with the revisions that they call for, and then what
// they hold, unless they are dispensable.
func walk(message protoreflect.Message, path func() string, visit visit) {
	descriptor := message.Descriptor()
	if len(revisions()[string(descriptor.Name())]) == 0 {
		return
	}
	for i := range descriptor.Fields().Len() {
		field := descriptor.Fields().Get(i)
		if !message.Has(field) {
			continue
		}
		value := message.Get(field)
		revision := revisionOf(descriptor, int32(field.Number()))
		if field.Enum() != nil && !field.IsList() {
			revision = max(revision, revisionOf(field.Enum(), int32(value.Enum())))
		}
		visit(path, message, field, revision)
		switch {
		case field.Message() == nil || field.IsMap() || isDispensable(field):
		case field.IsList():
			for j := range value.List().Len() {
				walk(value.List().Get(j).Message(), func() string { return fmt.Sprintf("%s%s[%d].", path(), field.Name(), j) }, visit)
			}
		default:
			walk(value.Message(), func() string { return fmt.Sprintf("%s%s.", path(), field.Name()) }, visit)
		}
	}
}

func topPath() string { return "" }

// need is what a request asks of a server.
type need struct {
	// revision is the lowest that can answer it, and field is the first to call for that.
	revision int32
	field    string
	// whole is the lowest revision that also knows its dispensable fields.
	whole int32
}

func needOf(request proto.Message) need {
	descriptor := request.ProtoReflect().Descriptor()
	call := revisionOf(descriptor, 1)
	most := need{revision: call, field: strings.TrimSuffix(string(descriptor.Name()), "Request"), whole: call}
	walk(request.ProtoReflect(), topPath, func(path func() string, _ protoreflect.Message, field protoreflect.FieldDescriptor, revision int32) {
		most.whole = max(most.whole, revision)
		if revision > most.revision && !isDispensable(field) {
			most.revision, most.field = revision, path()+string(field.Name())
		}
	})
	return most
}

// withoutDispensable returns a copy of a request without the dispensable fields that
// a server's revision does not know.
func withoutDispensable(request proto.Message, known int32) proto.Message {
	reduced := proto.Clone(request)
	walk(reduced.ProtoReflect(), topPath, func(_ func() string, message protoreflect.Message, field protoreflect.FieldDescriptor, revision int32) {
		if revision > known && isDispensable(field) {
			message.Clear(field)
		}
	})
	return reduced
}

// check refuses a server of an earlier revision.
func (n need) check(revision int32) error {
	if revision >= n.revision {
		return nil
	}
	return &Error{Code: codes.Unimplemented, Message: fmt.Sprintf(
		"%s needs API revision %d, and the server has revision %d: upgrade the server, and every replica of it", n.field, n.revision, revision)}
}

// revisionIn reads the headers of an answer.
func revisionIn(headers metadata.MD) int32 {
	for _, value := range headers.Get(revisionHeader) {
		if revision, err := strconv.ParseInt(value, 10, 32); err == nil {
			return int32(revision)
		}
	}
	return 1
}
