package terms

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
)

func fieldNames(message proto.Message) (names []string) {
	fields := message.ProtoReflect().Descriptor().Fields()
	for i := range fields.Len() {
		names = append(names, string(fields.Get(i).Name()))
	}
	return names
}

func TestEveryFieldIsInTheCatalogueOnce(t *testing.T) {
	var given []string
	stored := []string{PayableDeliverables.Field}
	for _, term := range All {
		given = append(given, term.Field)
		if term.Sets.Field != "" {
			stored = append(stored, term.Sets.Field)
		}
	}
	assert.ElementsMatch(t, fieldNames(&pb.ContractTerms{}), given)
	assert.ElementsMatch(t, fieldNames(&pb.Terms{}), stored)
}

func TestEveryTermIsWordedAndHasItsKindsType(t *testing.T) {
	types := map[protoreflect.Kind][]Kind{
		protoreflect.Int32Kind:   {Count},
		protoreflect.DoubleKind:  {Share, Rate, Amount, Number},
		protoreflect.StringKind:  {Sum, DailySum, Length, Date, Words, List},
		protoreflect.BoolKind:    {Switch},
		protoreflect.EnumKind:    {Basis},
		protoreflect.MessageKind: {Draft},
		protoreflect.BytesKind:   {File},
	}
	for _, term := range All {
		held := term.Descriptor().Kind()
		assert.Contains(t, types[held], term.Kind, term.Field)
		assert.Equal(t, held == protoreflect.Int32Kind || held == protoreflect.DoubleKind, term.Range != Range{}, "%s: numbers have a range", term.Field)
		assert.Contains(t, Groups, term.Group, term.Field)
		assert.NotContains(t, []string{term.Label, term.Noun, term.Help}, "", term.Field)
	}
	for _, b := range basis.All {
		assert.NotZero(t, WordsFor(b), b.Name)
	}
}

func TestANumberOutOfRangeIsReportedByItsField(t *testing.T) {
	faults := map[string]string{}
	report := func(field, fault string) { faults[field] = fault }
	CheckGiven(&pb.ContractTerms{Retention: new(1.0), Markup: new(-1.0), MaxDeliverables: new(int32(32))}, report)
	CheckStored(&pb.Terms{ContractorFloor: new(-5.0), MinPaymentGap: new(int32(0))}, report)
	require.Empty(t, faults)

	CheckGiven(&pb.ContractTerms{Correlation: new(math.NaN()), MaxDeliverables: new(int32(0))}, report)
	CheckStored(&pb.Terms{MaxPayment: new(-1.0), MinPaymentGap: new(int32(2_000_000_000))}, report)
	assert.Equal(t, map[string]string{
		"correlation":      "must be from 0 to 1, not NaN",
		"max_deliverables": "the number of names in a stage must be from 1 to 32, not 0",
		"max_payment":      "the largest payment must not be negative, but is -1",
		"min_payment_gap":  "the shortest gap between payments must be from 0 to 100000000 periods, not 2000000000",
	}, faults)
}
