package client

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// All three clients read the table, so this guards Python's and Java's too.
func TestTheTableOfRevisionsCoversEveryFieldOfEveryRequest(t *testing.T) {
	var check func(protoreflect.MessageDescriptor)
	check = func(message protoreflect.MessageDescriptor) {
		if message == nil || message.IsMapEntry() || message.ParentFile().Package() != "paysched.v1" {
			return
		}
		last, listed := revisions()[string(message.Name())]
		assert.True(t, listed, "add %s to revisions.txt", message.Name())
		if len(last) == 0 {
			return
		}
		assert.IsNonDecreasing(t, last, message.Name())
		for i := range message.Fields().Len() {
			field := message.Fields().Get(i)
			assert.LessOrEqual(t, int32(field.Number()), last[len(last)-1], "add %s to revisions.txt", field.FullName())
			check(field.Message())
			if enum := field.Enum(); enum != nil && revisions()[string(enum.Name())] != nil {
				highest := enum.Values().Get(enum.Values().Len() - 1)
				assert.Contains(t, revisions()[string(enum.Name())], int32(highest.Number()), "add %s to revisions.txt", highest.Name())
			}
		}
	}
	methods := pb.File_paysched_v1_service_proto.Services().Get(0).Methods()
	for i := range methods.Len() {
		check(methods.Get(i).Input())
	}
}
