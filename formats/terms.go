package formats

import (
	"sync"
	"unicode/utf8"

	"github.com/paysched/paysched/formats/internal/contract"
	"github.com/paysched/paysched/formats/internal/csvfile"
	"github.com/paysched/paysched/formats/internal/draft"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/table"
	"github.com/paysched/paysched/formats/internal/workbook"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// applyTerms is contract.Apply, with the terms' draft read from its table.
func applyTerms(file *source.File, instance *pb.Instance, terms *pb.ContractTerms, keepValues bool) {
	var drafted []contract.Drafted
	if content := terms.GetMilestoneTable(); len(content) > 0 {
		options := &pb.ImportOptions{DecimalSeparator: file.Options.GetDecimalSeparator()}
		if !utf8.Valid(content) { // The encoding that is named may be the schedule's alone.
			options.Encoding = file.Options.GetEncoding()
		}
		file.Attachment("terms.milestone_table", "the draft", options, func() { drafted = readDraft(file, content) })
	}
	if !file.Failed() {
		contract.Apply(file, instance, terms, drafted, keepValues)
	}
}

func readDraft(file *source.File, content []byte) (drafted []contract.Drafted) {
	if !checkContent(file, content) {
		return nil
	}
	if !workbook.Recognize(content) {
		if plain := decode(file, content); !file.Failed() {
			if grid := csvfile.Read(file, plain); grid != nil {
				drafted = draft.Read(file, grid, sync.OnceValue(func() draft.Annex { return draft.ReadAnnex(grid) }))
			}
		}
		return drafted
	}
	grid := workbook.Read(file, content, &table.Kind{SheetTitle: draft.ScheduleSheet})
	if grid == nil {
		return nil
	}
	return draft.Read(file, grid, sync.OnceValue(func() draft.Annex {
		if annex := grid.Sibling(draft.AnnexSheet); annex != nil {
			return draft.ReadAnnex(annex)
		}
		return nil
	}))
}

// DraftTemplate writes an Excel workbook to fill in with a draft payment schedule,
// which Import reads from ContractTerms.MilestoneTable. It starts with example
// payments, and lists the instance's activities to choose from.
func DraftTemplate(instance *pb.Instance) ([]byte, error) { return draft.Template(instance) }
