package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
)

const typicalContract = "typical"

// readContract gives the terms that --contract names.
func readContract(cmd *cobra.Command, name string) (*pb.ContractTerms, error) {
	if name == "" {
		return &pb.ContractTerms{}, nil
	} else if strings.EqualFold(name, typicalContract) {
		return &pb.ContractTerms{Preset: typicalContract}, nil
	} else if _, err := os.Stat(name); name != "-" && errors.Is(err, os.ErrNotExist) {
		return nil, badInput("--contract", "%q is neither %q nor a file", name, typicalContract)
	}
	content, err := readJSONFile(cmd, name)
	if err != nil {
		return nil, err
	}
	var given map[string]json.RawMessage
	if err := json.Unmarshal(content, &given); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return nil, badInput(name, "line %d is not valid JSON: %v", 1+bytes.Count(content[:syntax.Offset], []byte("\n")), err)
		}
		return nil, badInput(name, `a contract is a JSON object, such as {"retention": "5%%"}`)
	}
	var p inputParser
	terms := &pb.ContractTerms{}
	for _, key := range slices.Sorted(maps.Keys(given)) {
		p.term(terms, name+": "+key, key, given[key])
	}
	return terms, p.err()
}

// term reads one entry of a contract file: as protobuf JSON, or as its flag is typed.
func (p *inputParser) term(terms *pb.ContractTerms, place, key string, value json.RawMessage) {
	fields := terms.ProtoReflect().Descriptor().Fields()
	field := fields.ByJSONName(key)
	if field == nil {
		field = fields.ByTextName(strings.ReplaceAll(key, "-", "_"))
	}
	var text string
	isText := json.Unmarshal(value, &text) == nil
	var read any = value
	switch faults := len(p.faults); {
	case field == nil && strings.HasPrefix(key, "retention") || isText && key == "retention" && retentionUpTo.MatchString(text):
		p.fault(place, "%s", noRetentionLimit)
		return
	case field == nil:
		p.fault(place, `there is no such term; terms are named as their flags are, such as "payment-delay"`)
		return
	case string(value) == "null":
	case field.Kind() == protoreflect.StringKind && !field.IsList() && json.Unmarshal(value, new(float64)) == nil:
		read = string(value)
	case field.Kind() == protoreflect.EnumKind && isText:
		read = p.basis(place, text)
	case field.Kind() == protoreflect.DoubleKind && isText:
		if read = p.shareOrAmount(place, text); len(p.faults) > faults {
			return
		}
	}
	entry, err := json.Marshal(map[string]any{field.JSONName(): read})
	one := &pb.ContractTerms{}
	if err == nil {
		err = protojson.Unmarshal(entry, one)
	}
	if err != nil {
		// What comes before is a position in the entry, not in the file.
		_, cause, _ := strings.Cut(err.Error(), "): ")
		p.fault(place, "%s", cause)
	}
	proto.Merge(terms, one)
}

func (p *inputParser) shareOrAmount(place, text string) *float64 {
	if strings.Contains(text, "%") {
		return p.share(place, text)
	}
	return p.amount(place, text)
}

// override puts the flags' terms over a contract's, and takes out those of the
// contract that they contradict.
func override(contract, flags *pb.ContractTerms) {
	drafted, valued := len(flags.MilestoneTable) > 0, flags.Valuations != ""
	contractBasis, _ := basis.Find(contract.Basis)
	flagBasis, _ := basis.Find(flags.Basis)
	if drafted || valued && !contractBasis.Valued() {
		contract.Basis = 0
	}
	if drafted || valued || flags.Basis != 0 && flagBasis.Amount != basis.AsDrafted {
		contract.Milestones, contract.MilestoneTable = nil, nil
	}
	if drafted || flags.Basis != 0 && !flagBasis.Valued() {
		contract.Valuations = ""
	}
	if flags.Price != nil || flags.Markup != nil {
		contract.Price, contract.Markup = nil, nil
	}
	if len(flags.PayAt) > 0 {
		contract.PayAt = nil
	}
	if flags.CostShareAtStart != nil || flags.GetSpreadCosts() {
		contract.CostShareAtStart, contract.SpreadCosts = nil, nil
	}
	if strings.EqualFold(flags.TargetFinish, "none") {
		contract.Damages, contract.DamagesCap, contract.Bonus = "", "", ""
	}
	if strings.EqualFold(flags.DefectsPeriod, "none") {
		contract.DefectsShare = nil
	}
	proto.Merge(contract, flags)
}
