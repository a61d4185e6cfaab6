package main

import (
	"bytes"
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

// proposalExportFlags say which of a proposal's contracts to write, and where its analysis goes.
type proposalExportFlags struct{ row, report string }

var rowKinds = map[string]pb.ProposalKind{
	"reference":      pb.ProposalKind_PROPOSAL_KIND_REFERENCE,
	"measured-work":  pb.ProposalKind_PROPOSAL_KIND_MEASURED_WORK,
	"completed-work": pb.ProposalKind_PROPOSAL_KIND_COMPLETED_WORK,
	"draft":          pb.ProposalKind_PROPOSAL_KIND_DRAFT,
	"stages":         pb.ProposalKind_PROPOSAL_KIND_STAGES,
}

const rowNames = "reference, measured-work, completed-work, draft or stages"

func (f *proposalExportFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.row, "row", "", "write this `row` and not the recommended one: its number, or "+rowNames)
	flags.StringVar(&f.report, "report", "", "write the client's own report, with the whole analysis, to a `file`: .html, .xlsx or .csv")
}

func (f *proposalExportFlags) check(cmd *cobra.Command) error {
	number, _ := strconv.Atoi(f.row)
	if isNumber := number >= 1 && number <= len(rowKinds); f.row != "" && !isNumber && f.kind() == 0 {
		return badInput("--row", "%q is neither a row's number nor %s", f.row, rowNames)
	}
	if f.report == "" {
		return nil
	}
	if !isDocument(f.report) {
		return badInput("--report", "%q must end in .html, .xlsx or .csv", f.report)
	}
	outputs, _ := cmd.Flags().GetStringArray("output")
	if slices.ContainsFunc(outputs, func(path string) bool { return filepath.Clean(path) == filepath.Clean(f.report) }) {
		return badInput("--report", "%q is also --output; the report is not for the other party, and needs a file of its own", f.report)
	}
	return checkOutputPath(f.report, inputFiles(cmd))
}

func (f *proposalExportFlags) kind() pb.ProposalKind { return rowKinds[strings.ToLower(f.row)] }

// chosenRow is nil, without an error, where none is asked for and none is recommended.
func (f *proposalExportFlags) chosenRow(proposal *pb.Proposal) (*pb.ProposalRow, error) {
	kind := f.kind()
	if f.row == "" {
		kind = proposal.GetRecommended()
	}
	for i, row := range proposal.GetRows() {
		if row.GetKind() == kind || strconv.Itoa(i+1) == f.row {
			return row, nil
		}
	}
	if f.row == "" {
		return nil, nil
	}
	return nil, badInput("--row", "the proposal has no row %q, so no document was written", f.row)
}

// deliverProposal saves a proposal's files, and prints it.
func (f *answerFlags) deliverProposal(cmd *cobra.Command, instance *pb.Instance, proposal *pb.Proposal) error {
	row, rowFault := f.export.chosenRow(proposal)
	files := f.output.files(&pb.ExportPlanRequest{Instance: row.GetContract(), Result: row.GetResult()}, proposal)
	for i := range files {
		if isDocument(files[i].path) {
			files[i].contractOnly, files[i].remark = true, ", the contract document for "+rowInWords(row)
		}
	}
	if f.export.report != "" {
		report := &pb.ExportPlanRequest{Instance: row.GetContract(), Result: row.GetResult(), Proposal: proposal}
		files = append(files, outputFile{path: f.export.report, request: report, remark: ", the client's own report"})
	}
	return cmp.Or(rowFault, writeAndThen(cmd, files, func() error {
		return f.printer.conclude(cmd, proposal, screen(cmd, instance).Proposal(proposal), proposal.GetContract() != nil)
	}))
}

func rowInWords(row *pb.ProposalRow) string {
	words := "“" + row.GetName() + "”"
	if misses := row.GetResult().GetPlan().GetRuleMisses(); len(misses) > 0 {
		words += ", which misses the " + wording.Rule(misses[0].GetRule())
	}
	return words
}

// savedProposal is nil unless the content is a proposal in JSON, with a row or more.
func savedProposal(content []byte) *pb.Proposal {
	// A redirection in Windows PowerShell writes UTF-16.
	if bytes.HasPrefix(content, []byte("\xff\xfe")) || bytes.HasPrefix(content, []byte("\xef\xbb\xbf")) {
		content, _, _ = transform.Bytes(unicode.BOMOverride(transform.Nop), content)
	}
	proposal := &pb.Proposal{}
	if protojson.Unmarshal(content, proposal) != nil || len(proposal.GetRows()) == 0 {
		return nil
	}
	return proposal
}

// takeContract has an import read a saved proposal's recommended contract.
func takeContract(request *pb.ImportProjectRequest, proposal *pb.Proposal) (err error) {
	if proposal.GetContract() == nil {
		return badInput(request.GetFilename(), "this is a proposal that recommends no contract")
	}
	request.Content, err = protojson.Marshal(proposal.GetContract())
	return err
}
