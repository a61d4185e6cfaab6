package main

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/terms"
)

// termFlags put contract terms on a file: one flag for each term of the catalogue.
type termFlags struct {
	// Each map holds what was typed, by the term's field. Empty text is a flag that was not given.
	texts    map[string]*string
	lists    map[string]*[]string
	switches map[string]*bool

	retentionLimit string
}

// placeholders name a flag's value in the help.
var placeholders = map[terms.Kind]string{
	terms.Count: "number", terms.Share: "share", terms.Rate: "rate", terms.Amount: "amount", terms.Number: "number",
	terms.Sum: "sum", terms.DailySum: "sum", terms.Length: "length", terms.Date: "date",
	terms.Words: "text", terms.Basis: "name", terms.File: "file",
}

// groupKeys explain the placeholders where they first appear.
var groupKeys = map[terms.Group]string{
	terms.Cash: " (a sum is 250000, or 10% of the price; a length is\n28d, 4w, 3mo, 1y, 20wd in working days, or a number of periods)",
	terms.Time: " (a date is 2028-06-30, \"30 Jun 2028\", or a number of\nperiods)",
}

func (f *termFlags) register(cmd *cobra.Command) {
	f.texts, f.lists, f.switches = map[string]*string{}, map[string]*[]string{}, map[string]*bool{}
	for _, term := range terms.All {
		if term.Flag() != "" {
			addFlagGroup(cmd, term.Group.Title+groupKeys[term.Group], func(flags *pflag.FlagSet) { f.add(flags, term) })
		}
	}
	// People look for it, and should learn why it is not there.
	cmd.Flags().StringVar(&f.retentionLimit, "retention-limit", "", "")
	cobra.CheckErr(cmd.Flags().MarkHidden("retention-limit"))
}

func (f *termFlags) add(flags *pflag.FlagSet, term terms.Term) {
	switch term.Kind {
	case terms.Switch:
		f.switches[term.Field] = flags.Bool(term.Flag(), false, usageOf(term))
	case terms.List:
		f.lists[term.Field] = flags.StringSlice(term.Flag(), nil, usageOf(term))
	default:
		f.texts[term.Field] = new(string)
		flags.Var(&typedText{f.texts[term.Field], placeholders[term.Kind]}, term.Flag(), usageOf(term))
	}
}

func usageOf(term terms.Term) string {
	switch {
	case term.Field == "preset":
		return "\"typical\", or a JSON `file` of your own terms. Any flag below overrides it, and \"none\" removes a sum or length."
	case term.Kind == terms.List:
		return strings.Replace(term.Help, "ids", "`ids`", 1)
	case term.Kind == terms.Basis:
		return "What is paid for: " + basisNames() + "."
	case term.Example == "" || strings.Contains(term.Help, term.Example):
		return term.Help
	}
	return term.Help + " Example: " + term.Example
}

// typedText is a string flag with a placeholder of its own.
type typedText struct {
	text        *string
	placeholder string
}

func (t *typedText) Type() string   { return t.placeholder }
func (t *typedText) String() string { return *t.text }

func (t *typedText) Set(text string) error {
	*t.text = text
	return nil
}

// text is empty for a flag that was not given, or that the command lacks.
func (f *termFlags) text(field string) string {
	if typed := f.texts[field]; typed != nil {
		return *typed
	}
	return ""
}

func (f *termFlags) contractFile() string { return f.text("preset") }
func (f *termFlags) draftFile() string    { return f.text("milestone_table") }

// given holds the terms of the flags alone, without those of the files that they name.
func (f *termFlags) given(cmd *cobra.Command, p *inputParser) *pb.ContractTerms {
	given := &pb.ContractTerms{}
	fields := given.ProtoReflect()
	for _, term := range terms.All {
		text := f.text(term.Field)
		switch {
		case term.Field == "retention" && f.limitsRetention():
			f.refuseRetentionLimit(p)
		case f.lists[term.Field] != nil:
			for _, item := range *f.lists[term.Field] {
				fields.Mutable(term.Descriptor()).List().Append(protoreflect.ValueOfString(item))
			}
		case f.switches[term.Field] != nil && cmd.Flags().Changed(term.Flag()):
			fields.Set(term.Descriptor(), protoreflect.ValueOfBool(*f.switches[term.Field]))
		case text != "" && term.Field != "preset" && term.Kind != terms.File:
			fields.Set(term.Descriptor(), p.value(term, text))
		}
	}
	return given
}

// value reads the kinds that ContractTerms holds as numbers. The import reads the others.
func (p *inputParser) value(term terms.Term, text string) protoreflect.Value {
	flag := "--" + term.Flag()
	switch term.Kind {
	case terms.Count:
		return protoreflect.ValueOfInt32(*p.count(flag, text))
	case terms.Share, terms.Rate:
		return protoreflect.ValueOfFloat64(*p.share(flag, text))
	case terms.Amount, terms.Number:
		return protoreflect.ValueOfFloat64(*p.amount(flag, text))
	case terms.Basis:
		return protoreflect.ValueOfEnum(p.basis(flag, text).Number())
	}
	return protoreflect.ValueOfString(text)
}

const noRetentionLimit = "retention that stops at a limit is not modelled; give the flat rate that holds the same sum at the end"

var (
	retentionUpTo = regexp.MustCompile(`(?i)(?:up ?to|max|cap|limit)(.*)`)
	percentage    = regexp.MustCompile(`[\d.]+%`)
)

func (f *termFlags) limitsRetention() bool {
	return f.retentionLimit != "" || retentionUpTo.MatchString(f.text("retention"))
}

func (f *termFlags) refuseRetentionLimit(p *inputParser) {
	limit := cmp.Or(retentionUpTo.FindString(f.text("retention")), f.retentionLimit)
	p.fault("--retention", "%s, such as --retention %s", noRetentionLimit, cmp.Or(percentage.FindString(limit), "5%"))
}

func basisNames() string {
	var names []string
	for _, b := range basis.All {
		names = append(names, terms.BasisFlag(b))
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " or " + names[last]
}

func (p *inputParser) basis(flag, text string) pb.PaymentBasis {
	name := strings.NewReplacer("-", "_", " ", "_").Replace(strings.ToUpper(strings.TrimSpace(text)))
	name = "PAYMENT_BASIS_" + strings.TrimPrefix(name, "PAYMENT_BASIS_")
	id := cmp.Or(pb.PaymentBasis_value[name], pb.PaymentBasis_value[name+"_WORK"], pb.PaymentBasis_value[name+"_VALUE"])
	if id == 0 && text != "" && name != pb.PaymentBasis(0).String() {
		p.fault(flag, "%q is not %s", text, basisNames())
	}
	return pb.PaymentBasis(id)
}
