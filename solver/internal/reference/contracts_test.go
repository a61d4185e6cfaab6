package reference

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// The listed answers come from another enumeration, so they check this one.
func TestListedContractGamesComeOutAsListed(t *testing.T) {
	for _, name := range []string{"terms", "bases", "named"} {
		content, err := os.ReadFile("../../testdata/contracts/" + name + ".jsonl")
		require.NoError(t, err)
		lines := slices.Collect(bytes.Lines(content))
		require.Len(t, lines, 150)
		for i, line := range lines {
			var want struct {
				Instance  json.RawMessage
				Status    string
				ClientNpv float64
			}
			require.NoError(t, json.Unmarshal(line, &want))
			game := Play(parse(t, &pb.Instance{}, string(want.Instance)))
			best, _ := game.Best()
			require.Equal(t, want.Status, game.Status().String(), "%s %d", name, i+1)
			require.InDelta(t, want.ClientNpv, best.Client, 1e-6, "%s %d", name, i+1)
		}
	}
}

func TestTinyContractsAreValidAndCoverEveryField(t *testing.T) {
	either := func(seed int64) *pb.Instance {
		if seed%4 < 2 {
			return TinyContract(seed)
		}
		return TinyNamed(seed)
	}
	requireTraits(t, 800, either, contractTraits)
}

func contractTraits(instance *pb.Instance) map[string]bool {
	game := Play(instance)
	p, lastIsNegative := game.project, false
	first := p.choices()[0]
	for _, s := range game.schedules {
		var a account
		a.open(s, first)
		lastIsNegative = lastIsNegative || a.due[len(a.due)-1].amount < 0
	}
	_, datesHold := Fastest(instance)
	found := map[string]bool{
		"the client's rate is higher":     p.clientRate() > p.contractorRate() && p.contractorRate() > 0,
		"the contractor's rate is higher": p.contractorRate() > p.clientRate() && p.clientRate() > 0,
		"only the client discounts":       p.clientRate() > 0 && p.contractorRate() == 0,
		"only the contractor discounts":   p.contractorRate() > 0 && p.clientRate() == 0,
		"a negative last payment":         lastIsNegative,
		"dates cannot be kept":            !datesHold,
		"rules infeasible":                game.Status() == pb.Status_STATUS_RULES_INFEASIBLE,
		"a real choice":                   len(game.Frontier()) > 1,
	}
	oneMode := !slices.ContainsFunc(instance.Activities, func(a *pb.Activity) bool { return len(a.Modes) > 1 })
	for basis := range pb.PaymentBasis_name {
		is := p.terms.Basis == pb.PaymentBasis(basis)
		found[fmt.Sprint("one mode on basis ", basis)], found[fmt.Sprint("several on basis ", basis)] = is && oneMode, is && !oneMode
	}
	noteFields := func(m proto.Message) {
		for fields, i := m.ProtoReflect().Descriptor().Fields(), 0; i < fields.Len(); i++ {
			if name := string(fields.Get(i).Name()); name != "name" && name != "milestone" {
				found[name] = found[name] || m.ProtoReflect().Has(fields.Get(i))
			}
		}
	}
	noteFields(p.terms)
	for _, a := range instance.Activities {
		noteFields(a)
	}
	return found
}
