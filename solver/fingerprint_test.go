package solver_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

// everyTerm has a value in every field that its basis allows, with room to change it.
const everyTerm = `{
  "name": "Shed", "currency": "EUR", "notes": [{"text": "Made up"}], "calendar": {"startDate": "2027-01-04"},
  "activities": [
    {"id": "dig", "earnedValue": 12, "modes": [{"duration": 2, "cost": 10}]},
    {"id": "order", "earnedValue": 3, "modes": [{"duration": 1, "cost": 2}]},
    {"id": "pour", "name": "Pour", "milestone": true, "earnedValue": 25, "modes": [{"name": "plain", "duration": 3, "cost": 20}],
     "predecessors": [{"activity": "dig", "type": "LINK_TYPE_FINISH_TO_START", "lag": 1}],
     "earliestStart": 1, "latestStart": 6, "earliestFinish": 5, "latestFinish": 10},
    {"id": "build", "earnedValue": 40, "modes": [{"duration": 5, "cost": 30}, {"duration": 4, "cost": 33}], "predecessors": [{"activity": "pour"}]}
  ],
  "terms": {"payments": 3, "paymentRatio": 0.8, "discountRate": 0.01, "costShareAtStart": 0.4, "clientReturn": 120, "deadline": 13,
    "contractorFloor": 1, "payableEvents": ["dig.finish", "order.finish", "pour.finish"],
    "contractorDiscountRate": 0.02, "paymentDelay": 1, "advanceRatio": 0.1, "defectsShare": 0.5, "defectsPeriod": 6,
    "targetFinish": 11, "damagesPerPeriod": 1, "damagesCap": 2, "bonusPerPeriod": 0.5, "overheadPerPeriod": 0.25, "spreadCosts": true,
    "minPayment": 2, "maxPaymentGap": 6, "fundingLimit": 45, "basis": "PAYMENT_BASIS_EARNED_VALUE"}
}`

// everyName has a value in each field that came with the work breakdown.
const everyName = `{
  "packages": [{"id": "site", "name": "Site"}, {"id": "ground", "name": "Groundworks", "parent": "site"}, {"id": "order"}],
  "uncertainty": {"spread": 0.3}, "typedTerms": [{"field": "max_payment", "text": "75%", "value": 60}],
  "activities": [
    {"id": "dig", "package": "ground", "earnedValue": 12, "modes": [{"duration": 2, "cost": 10, "shortest": 1, "longest": 4}]},
    {"id": "order", "package": "order", "earnedValue": 3, "modes": [{"duration": 1, "cost": 2}]},
    {"id": "pour", "package": "ground", "earnedValue": 25, "modes": [{"duration": 3, "cost": 20}], "predecessors": [{"activity": "dig"}]},
    {"id": "build", "earnedValue": 40, "modes": [{"duration": 5, "cost": 30}], "predecessors": [{"activity": "pour"}]}
  ],
  "terms": {"payments": 3, "paymentRatio": 0.8, "discountRate": 0.01, "clientReturn": 120, "deadline": 12,
    "minPaymentGap": 1, "maxPayment": 60, "maxFinalPayment": 70}
}`

func withNames(t *testing.T, terms string) *pb.Instance { return merged(t, everyName, terms) }

func merged(t *testing.T, text, terms string) *pb.Instance {
	instance := parseInstance(t, text)
	proto.Merge(instance, parseInstance(t, `{"terms": {`+terms+`}}`))
	return instance
}

// everyField has instances that, among them, set every field.
func everyField(t *testing.T) []*pb.Instance {
	on := func(terms string) *pb.Instance { return merged(t, everyTerm, terms) }
	return []*pb.Instance{
		parseInstance(t, everyTerm),
		on(`"basis": "PAYMENT_BASIS_MILESTONES", "milestones": [{"name": "Slab", "events": ["pour.finish", "order.finish"], "amount": 30}]`),
		on(`"basis": "PAYMENT_BASIS_MEASURED_WORK", "valuationTimes": [4, 8, 12, 16]`),
		withNames(t, `"basis": "PAYMENT_BASIS_DELIVERABLES", "maxDeliverables": 2,
			"payableDeliverables": {"packages": ["ground", "order"], "activities": ["dig", "build"]}`),
		withNames(t, `"basis": "PAYMENT_BASIS_MILESTONES",
			"milestones": [{"packages": ["ground"], "events": ["dig.finish"], "condition": "Slab cured", "followsWork": true, "amount": 20}]`),
		paperExample(t),
	}
}

func fingerprint(t *testing.T, instance *pb.Instance) string {
	result, err := solver.Solve(t.Context(), instance, &pb.SolveOptions{Threads: 1, Budget: iterations(0)})
	require.NoError(t, err)
	return result.InstanceFingerprint
}

// Results and checkpoints store these, so they must never change. The first two are
// those of the first release.
func TestFingerprintsStayTheSame(t *testing.T) {
	var got []string
	for _, instance := range append([]*pb.Instance{paperExample(t), parseInstance(t, shed)}, everyField(t)[:5]...) {
		got = append(got, fingerprint(t, instance))
	}
	require.Equal(t, []string{
		"758fd8aef3df08971fa967872c53e05d", "ed07341283d8fde06623f7ea0ea4eefb",
		"0c6002478ddf4af4293a8b51af609ca9", "d2e038bf6b2556fdb58cc25a6ff27ebc", "dca0f4ab06ace5cfb589cdb3ccd37057",
		"effaff42d12b4c70b9e16a2043580bf0", "4c3ad36b11e8c4745a2e15cd4a7ee35a",
	}, got)
}

// eachField visits every field of a message, and of the messages in it.
func eachField(m protoreflect.Message, visit func(protoreflect.Message, protoreflect.FieldDescriptor)) {
	for fields, i := m.Descriptor().Fields(), 0; i < fields.Len(); i++ {
		field := fields.Get(i)
		switch visit(m, field); {
		case field.Message() == nil || !m.Has(field) || slices.Contains(forPeople, fieldName(field)):
		case field.IsList():
			for list, k := m.Get(field).List(), 0; k < list.Len(); k++ {
				eachField(list.Get(k).Message(), visit)
			}
		default:
			eachField(m.Get(field).Message(), visit)
		}
	}
}

func fieldName(field protoreflect.FieldDescriptor) string {
	return fmt.Sprint(field.Parent().Name(), ".", field.Name())
}

// forPeople lists the fields that change no plan.
var forPeople = []string{
	"Instance.name", "Instance.calendar", "Instance.currency", "Instance.notes",
	"Activity.id", "Activity.name", "Activity.milestone", "Mode.name", "Milestone.name",
	"Instance.typed_terms", "Package.id", "Package.name", "Milestone.condition",
	// Only a simulation reads these, and it claims no proof.
	"Instance.uncertainty", "Mode.shortest", "Mode.longest",
}

// otherValues lists some values that a field does not have. An invalid one stands for unset.
func otherValues(m protoreflect.Message, field protoreflect.FieldDescriptor) (values []protoreflect.Value) {
	old := m.Get(field)
	if field.IsList() {
		shorter := m.NewField(field)
		for k := 1; k < old.List().Len(); k++ {
			shorter.List().Append(old.List().Get(k))
		}
		return []protoreflect.Value{shorter}
	}
	switch v := old.Interface().(type) {
	case bool:
		return append(values, protoreflect.ValueOf(!v))
	case int32:
		return append(values, protoreflect.ValueOf(v+1))
	case float64:
		return append(values, protoreflect.ValueOf(v+0.125))
	case protoreflect.EnumNumber:
		return append(values, protoreflect.ValueOf(v+1))
	case string:
		return append(values, protoreflect.ValueOf("order"), protoreflect.ValueOf("2"), protoreflect.ValueOf("14"))
	}
	return append(values, m.NewField(field), protoreflect.Value{})
}

// A new field fails this test until it is in the fingerprint or listed in forPeople.
func TestTheFingerprintChangesWithEveryFieldThatMatters(t *testing.T) {
	t.Parallel()
	changes := map[string]bool{}
	for _, instance := range everyField(t) {
		before := fingerprint(t, instance)
		eachField(instance.ProtoReflect(), func(m protoreflect.Message, field protoreflect.FieldDescriptor) {
			name, old, had := fieldName(field), proto.Clone(m.Interface()).ProtoReflect().Get(field), m.Has(field)
			for _, value := range otherValues(m, field) {
				if value.IsValid() {
					m.Set(field, value)
				} else {
					m.Clear(field)
				}
				changes[name] = changes[name] || (solver.Validate(instance) == nil && fingerprint(t, instance) != before)
			}
			if m.Clear(field); had {
				m.Set(field, old)
			}
		})
	}
	// These cannot be left out, or cut short.
	delete(changes, "Instance.terms")
	delete(changes, "Instance.packages")
	for name, changed := range changes {
		assert.Equal(t, !slices.Contains(forPeople, name), changed, name)
	}
}

// A new field fails this test until everyField sets it.
func TestASweepKeepsEveryField(t *testing.T) {
	isSet := map[string]bool{}
	for _, instance := range everyField(t) {
		eachField(instance.ProtoReflect(), func(m protoreflect.Message, field protoreflect.FieldDescriptor) {
			isSet[fieldName(field)] = isSet[fieldName(field)] || m.Has(field)
		})
		options := &pb.SolveOptions{Threads: 1, Budget: iterations(20)}
		want, err := solver.Solve(t.Context(), instance, options)
		require.NoError(t, err)
		require.NotNil(t, want.Plan)
		request := &pb.SweepRequest{Instance: instance, Parameter: pb.SweepParameter_SWEEP_PARAMETER_DEADLINE, Values: []float64{float64(instance.Terms.Deadline)}, Options: options}
		var got *pb.Result
		require.NoError(t, solver.Sweep(t.Context(), request, func(point *pb.SweepPoint) error {
			got = point.Result
			return nil
		}))
		requireSameResult(t, want, got)
	}
	for name, set := range isSet {
		require.True(t, set, "no instance sets %s", name)
	}
}
