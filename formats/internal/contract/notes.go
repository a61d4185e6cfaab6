package contract

import (
	"slices"
	"strings"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/paysched/paysched/formats/internal/source"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	catalogue "github.com/paysched/paysched/internal/terms"
)

// labelOf names a field of ContractTerms in a sentence.
func labelOf(field string) string {
	term, _ := catalogue.Find(field)
	return term.Noun
}

func (d deal) hasNote(code string) bool {
	return slices.ContainsFunc(d.instance.Notes, func(n *pb.Note) bool { return n.GetCode() == code })
}

// KeepNotes copies an import's warnings and defaults into the instance, for
// reports, in place of the notes of an earlier import that no longer hold.
func KeepNotes(file *source.File, instance *pb.Instance, given *pb.ContractTerms) {
	var notes []*pb.Note
	outdated := outdatedBy(given, instance.Notes)
	if HasCosts(instance.Activities...) {
		outdated["no_costs"] = true
	}
	for _, warning := range file.Warnings() {
		// That one is about the call, and not about the project.
		if warning.GetCode() != source.UnusedOptions.Code {
			notes = append(notes, &pb.Note{Code: warning.GetCode(), Text: warning.GetMessage()})
		}
	}
	for _, used := range file.Defaults() {
		code := "default." + used.GetTerm()
		// The preset was asked for, and reports list its terms.
		outdated[code] = true
		if !strings.HasSuffix(used.GetValue(), fromPreset) {
			notes = append(notes, &pb.Note{Code: code, Text: labelOf(used.GetTerm()) + " was not given, and defaults to " + used.GetValue()})
		}
	}
	for _, note := range notes {
		outdated[note.Code] = true
	}
	instance.Notes = append(slices.DeleteFunc(instance.Notes, func(n *pb.Note) bool { return outdated[n.GetCode()] }), notes...)
}

// outdatedBy lists the codes of the notes that speak of terms now given anew.
func outdatedBy(given *pb.ContractTerms, notes []*pb.Note) map[string]bool {
	codes := make(map[string]bool)
	given.ProtoReflect().Range(func(field protoreflect.FieldDescriptor, _ protoreflect.Value) bool {
		codes["default."+string(field.Name())], codes["doubtful_"+string(field.Name())] = true, true
		return true
	})
	preset := given.GetPreset() != ""
	codes["doubtful_annual_rate"] = codes["doubtful_annual_rate"] || preset
	codes["doubtful_contractor_rate"] = codes["doubtful_contractor_rate"] || preset
	codes["default.cost_share_at_start"] = codes["default.cost_share_at_start"] || given.GetSpreadCosts()
	for _, term := range catalogue.All {
		codes[loosenedRuleCode+term.Field] = preset || term.IsGiven(given)
	}
	// A price beside real costs leaves nothing to guess of the markup.
	guessedCosts := slices.ContainsFunc(notes, func(n *pb.Note) bool { return n.GetCode() == costsFromPrice })
	codes["default.markup"] = codes["default.markup"] || codes["default.price"] && !guessedCosts
	codes["doubtful_price"] = codes["doubtful_price"] || given.GetMarkup() != 0
	codes[fewerPayments] = codes["default.payments"]
	codes[draftFinalPayment] = given.GetBasis() != 0 || len(given.GetMilestones())+len(given.GetMilestoneTable()) > 0
	for _, code := range []string{draftShares, "draft_rows", "draft_retention", "draft_total"} {
		codes[code] = codes[draftFinalPayment]
	}
	return codes
}

// FieldFor turns a field of Terms, as the solver's faults name it, into the field
// of ContractTerms that sets it.
func FieldFor(stored string) string {
	name, _, _ := strings.Cut(stored, "[")
	if strings.HasPrefix(name, catalogue.PayableDeliverables.Field) {
		return "pay_at"
	}
	if term, known := catalogue.Setting(name); known {
		return term.Field
	}
	return name
}
