package rpc

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"

	"github.com/paysched/paysched/server/internal/store"
)

func countFieldsAndValues(message protoreflect.MessageDescriptor) (count int) {
	for i := range message.Fields().Len() {
		switch field := message.Fields().Get(i); {
		case field.Message() != nil:
			count += countFieldsAndValues(field.Message())
		case field.Enum() != nil:
			count += field.Enum().Values().Len()
		}
		count++
	}
	return count
}

// When this fails, raise apiRevision, add a migration and add a line. A released line
// never changes.
func TestANewTermNeedsANewRevisionAndANewSchema(t *testing.T) {
	type release struct{ contractFields, schemaVersion int }
	releases := map[int]release{
		2: {contractFields: 130, schemaVersion: 2},
		3: {contractFields: 167, schemaVersion: 3},
	}
	fields := 0
	for _, name := range contractMessages {
		message, err := protoregistry.GlobalTypes.FindMessageByName(name)
		if assert.NoError(t, err) {
			fields += countFieldsAndValues(message.Descriptor())
		}
	}
	assert.Equal(t, releases[apiRevision].contractFields, fields)
	assert.Greater(t, releases[apiRevision].schemaVersion, releases[apiRevision-1].schemaVersion)
	assert.GreaterOrEqual(t, store.SchemaVersion, releases[apiRevision].schemaVersion)
}
