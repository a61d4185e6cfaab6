package main

import (
	"errors"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/terms"
	"github.com/paysched/paysched/solver"
)

// maxInputBytes is one past the most that formats.Import accepts, so that a
// larger file is refused without being read whole.
const maxInputBytes = 64<<20 + 1

// load reads a file to solve or evaluate, with warnings and defaults on stderr.
// Bad input gives a *solver.ValidationError.
func (f *inputFlags) load(cmd *cobra.Command, path string) (*pb.Instance, error) {
	request, err := f.request(cmd, path)
	if err != nil {
		return nil, err
	}
	return f.loadRequest(cmd, request)
}

func (f *inputFlags) loadRequest(cmd *cobra.Command, request *pb.ImportProjectRequest) (*pb.Instance, error) {
	imported, err := f.importAndReport(cmd, request)
	return imported.GetInstance(), err
}

func (f *inputFlags) importAndReport(cmd *cobra.Command, request *pb.ImportProjectRequest) (*pb.ImportProjectResponse, error) {
	imported, err := f.importRequest(cmd, request)
	if err != nil {
		return nil, err
	}
	for _, warning := range imported.GetWarnings() {
		if warning.GetCode() == "no_costs" {
			return nil, badInput(request.GetFilename(), "%s", warning.GetMessage())
		}
	}
	if len(imported.GetWarnings())+len(imported.GetDefaults())+len(imported.GetTables()) > 0 {
		printImport(cmd.ErrOrStderr(), imported)
	}
	return imported, nil
}

func (f *inputFlags) importFile(cmd *cobra.Command, path string) (*pb.ImportProjectResponse, error) {
	request, err := f.request(cmd, path)
	if err != nil {
		return nil, err
	}
	return f.importRequest(cmd, request)
}

// request reads the flags, and every file that they name.
func (f *inputFlags) request(cmd *cobra.Command, path string) (*pb.ImportProjectRequest, error) {
	var p inputParser
	flags, request := f.terms.given(cmd, &p), &pb.ImportProjectRequest{Filename: path, Options: f.options(&p)}
	err := p.err()
	if err != nil {
		return nil, err
	}
	if request.Content, err = readInputFile(cmd, path); err != nil {
		return nil, err
	}
	if request.Options.CostTable, err = readAttachment(cmd, f.costs); err != nil {
		return nil, err
	}
	if flags.MilestoneTable, err = readAttachment(cmd, f.terms.draftFile()); err != nil {
		return nil, err
	}
	if request.Terms, err = readContract(cmd, f.terms.contractFile()); err != nil {
		return nil, err
	}
	override(request.Terms, flags)
	if path == "-" {
		request.Filename = "stdin"
	}
	return request, nil
}

// importRequest names each fault by its flag or, failing that, the contract file.
func (f *inputFlags) importRequest(cmd *cobra.Command, request *pb.ImportProjectRequest) (*pb.ImportProjectResponse, error) {
	if proposal := savedProposal(request.Content); proposal != nil {
		if err := takeContract(request, proposal); err != nil {
			return nil, err
		}
	}
	imported, err := formats.ImportContext(cmd.Context(), request)
	if err != nil && isResult(request.Content) {
		return nil, badInput(request.Filename, "this is a result, and FILE is the project that it was found for; 'evaluate' and 'simulate' take the result after it")
	}
	if invalid, ok := errors.AsType[*solver.ValidationError](err); ok {
		fromFile := f.terms.contractFile() != "" && !strings.EqualFold(f.terms.contractFile(), typicalContract)
		for i, v := range invalid.Violations {
			flag := flagForField(v.Field)
			if term, isTerm := strings.CutPrefix(v.Field, "terms."); isTerm && fromFile && !cmd.Flags().Changed(flag[2:]) {
				flag = f.terms.contractFile() + ": " + term
			}
			invalid.Violations[i].Field = flag
		}
	}
	return imported, err
}

func isResult(content []byte) bool {
	result := &pb.Result{}
	return protojson.Unmarshal(content, result) == nil && result.GetPlan() != nil
}

// inputFiles lists the files that a command reads, with blanks.
func inputFiles(cmd *cobra.Command) []string {
	files := cmd.Flags().Args()
	for _, flag := range []string{"costs", "milestones", "contract", "durations"} {
		if given := cmd.Flags().Lookup(flag); given != nil {
			files = append(files, given.Value.String())
		}
	}
	return files
}

func readInputFile(cmd *cobra.Command, path string) ([]byte, error) {
	reader := cmd.InOrStdin()
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, pathFault(path, err)
		}
		defer file.Close()
		reader = file
	}
	content, err := io.ReadAll(io.LimitReader(reader, maxInputBytes))
	if err != nil {
		return nil, pathFault(path, err)
	}
	return content, nil
}

// readAttachment refuses an empty file, which the import would take for none.
func readAttachment(cmd *cobra.Command, path string) ([]byte, error) {
	if path == "" {
		return nil, nil
	}
	content, err := readInputFile(cmd, path)
	if err == nil && len(content) == 0 {
		return nil, badInput(path, "the file is empty")
	}
	return content, err
}

func readJSONFile(cmd *cobra.Command, path string) ([]byte, error) {
	content, err := readInputFile(cmd, path)
	if err != nil {
		return nil, err
	}
	if len(content) == maxInputBytes {
		return nil, badInput(path, "the file is larger than 64 MiB")
	}
	// A redirection in Windows PowerShell writes UTF-16.
	if content, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), content); err != nil {
		return nil, badInput(path, "%v", err)
	}
	return content, nil
}

// flagForField turns a field of ImportProjectRequest into the flag that sets it.
func flagForField(field string) string {
	switch field {
	case "content":
		return "" // the description names the file
	case "options.columns":
		return "--column"
	case "options.resource_prices":
		return "--resource-price"
	case "options.cost_table":
		return "--costs"
	case "options.duration_table":
		return "--durations"
	}
	if term, known := terms.Find(strings.TrimPrefix(field, "terms.")); known && term.Flag() != "" {
		return "--" + term.Flag()
	}
	if group, name, _ := strings.Cut(field, "."); group == "terms" || group == "options" {
		return "--" + strings.ReplaceAll(name, "_", "-")
	}
	return field
}

func pathFault(path string, err error) error {
	var onPath *os.PathError
	if errors.As(err, &onPath) {
		err = onPath.Err
	}
	return badInput(path, "%v", err)
}
