package main

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/proto"

	"github.com/paysched/paysched/cmd/paysched/internal/display"
	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

var outputFormats = map[string]pb.ExportFormat{
	".xlsx": pb.ExportFormat_EXPORT_FORMAT_XLSX,
	".csv":  pb.ExportFormat_EXPORT_FORMAT_CSV,
	".json": pb.ExportFormat_EXPORT_FORMAT_JSON,
	".xml":  pb.ExportFormat_EXPORT_FORMAT_PROJECT_XML,
	".html": pb.ExportFormat_EXPORT_FORMAT_HTML,
	".htm":  pb.ExportFormat_EXPORT_FORMAT_HTML,
}

func outputFormat(path string) pb.ExportFormat {
	return outputFormats[strings.ToLower(filepath.Ext(path))]
}

// outputFlags name the files to write a plan to.
type outputFlags struct {
	paths        []string
	contractOnly bool
}

func (f *outputFlags) register(cmd *cobra.Command) {
	f.registerPaths(cmd, "write the plan to a `file`: .xlsx, .csv, .json, .html, or .xml for Microsoft Project")
	cmd.Flags().BoolVar(&f.contractOnly, "contract-only", false, "make --output the document for the other party, without any NPV, cost, return or funding")
}

func (f *outputFlags) registerPaths(cmd *cobra.Command, usage string) {
	cmd.Flags().StringArrayVarP(&f.paths, "output", "o", nil, usage+" (may be repeated)")
}

// check finds, before a search, what would keep its result from being saved.
func (f *outputFlags) check(cmd *cobra.Command) error {
	if f.contractOnly && len(f.paths) == 0 {
		return badInput("--contract-only", "name the document with --output, such as --output contract.xlsx")
	}
	for _, path := range f.paths {
		if outputFormat(path) == pb.ExportFormat_EXPORT_FORMAT_UNSPECIFIED {
			return badInput("--output", "%q must end in .xlsx, .csv, .json, .html or .xml", path)
		}
		if f.contractOnly && !isDocument(path) {
			return badInput("--contract-only", "%q would hold costs or NPVs; the document for the other party is .xlsx, .html or .csv", path)
		}
		if err := checkOutputPath(path, inputFiles(cmd)); err != nil {
			return err
		}
	}
	return nil
}

// isDocument tells the formats for people from those for programs.
func isDocument(path string) bool {
	return slices.Contains([]pb.ExportFormat{pb.ExportFormat_EXPORT_FORMAT_XLSX, pb.ExportFormat_EXPORT_FORMAT_HTML, pb.ExportFormat_EXPORT_FORMAT_CSV}, outputFormat(path))
}

// outputFile is one file to write.
type outputFile struct {
	path string
	// request has no format yet, and may be shared with other files.
	request *pb.ExportPlanRequest
	// whole, if set, is what a .json file holds in place of the result: what --json prints.
	whole proto.Message
	// contractOnly is as in the request, and remark follows the file's name once it is written.
	contractOnly bool
	remark       string
}

func (f *outputFlags) files(request *pb.ExportPlanRequest, whole proto.Message) (files []outputFile) {
	for _, path := range f.paths {
		files = append(files, outputFile{path: path, request: request, whole: whole, contractOnly: f.contractOnly})
	}
	return files
}

// writeAndThen saves every file that it can, prints, and then says what it saved,
// where that stays on the screen. Each step is done even if another fails, since
// the search may have been long.
func writeAndThen(cmd *cobra.Command, files []outputFile, show func() error) error {
	var failures []error
	var messages []string
	for _, file := range files {
		said, err := file.write()
		if err != nil {
			failures = append(failures, fmt.Errorf("writing %s: %w", file.path, err))
		}
		messages = append(messages, said...)
	}
	err := show()
	display.Log(cmd.ErrOrStderr(), messages...)
	return cmp.Or(errors.Join(failures...), err)
}

func (f outputFile) write() (messages []string, err error) {
	name, format := wording.Isolate(f.path), outputFormat(f.path)
	if f.request.GetResult().GetPlan() == nil && format != pb.ExportFormat_EXPORT_FORMAT_JSON {
		return []string{name + " was not written: there is no plan"}, nil
	}
	content, err := f.content()
	if err == nil {
		err = replaceFile(f.path, content)
	}
	if err != nil {
		return nil, err
	}
	messages = []string{"wrote " + name + f.remark}
	if format == pb.ExportFormat_EXPORT_FORMAT_PROJECT_XML && f.request.GetInstance().GetCalendar().GetStartDate() == "" {
		messages = append(messages, name+" starts today, as the project has no start date (--start-date gives one)")
	}
	return messages, nil
}

func (f outputFile) content() ([]byte, error) {
	f.request.Format, f.request.ContractOnly = outputFormat(f.path), f.contractOnly
	if f.whole != nil && f.request.Format == pb.ExportFormat_EXPORT_FORMAT_JSON {
		var content bytes.Buffer
		err := display.JSON(&content, f.whole)
		return content.Bytes(), err
	}
	exported, err := formats.Export(f.request)
	return exported.GetContent(), err
}

// checkOutputPath refuses a path that cannot be written or is one of the inputs.
func checkOutputPath(path string, inputs []string) error {
	if existing, err := os.Stat(path); err == nil {
		if existing.IsDir() {
			return badInput(path, "is a folder")
		}
		for _, input := range inputs {
			if read, err := os.Stat(input); err == nil && os.SameFile(read, existing) {
				return badInput(path, "is also the input, which writing it would destroy")
			}
		}
	}
	probe, err := os.CreateTemp(filepath.Dir(path), ".paysched-*")
	if err != nil {
		return pathFault(path, err)
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

// replaceFile leaves an existing file as it was if the new one cannot be
// written whole.
func replaceFile(path string, content []byte) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	mode := os.FileMode(0o666)
	if existing, err := os.Stat(path); err == nil {
		if !existing.Mode().IsRegular() {
			return os.WriteFile(path, content, mode)
		}
		mode = existing.Mode().Perm()
	}
	draft := filepath.Join(filepath.Dir(path), ".paysched-"+rand.Text())
	err := os.WriteFile(draft, content, mode)
	if err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft)
	}
	return err
}
