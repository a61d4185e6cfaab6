package formats_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

func fixture(t testing.TB, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join("testdata", name))
	require.NoError(t, err)
	return string(content)
}

// edited fails if the text to replace is not there, so that no case tests nothing.
func edited(t testing.TB, content string, oldAndNew ...string) string {
	t.Helper()
	for i := 0; i < len(oldAndNew); i += 2 {
		require.Contains(t, content, oldAndNew[i])
		content = strings.ReplaceAll(content, oldAndNew[i], oldAndNew[i+1])
	}
	return content
}

// request takes *pb.ImportOptions and *pb.ContractTerms in any order.
func request(content string, settings ...any) *pb.ImportProjectRequest {
	r := &pb.ImportProjectRequest{Content: []byte(content), Filename: "site.txt"}
	for _, setting := range settings {
		switch s := setting.(type) {
		case *pb.ImportOptions:
			r.Options = s
		case *pb.ContractTerms:
			r.Terms = s
		}
	}
	return r
}

func imported(t testing.TB, content string, settings ...any) *pb.ImportProjectResponse {
	t.Helper()
	response, err := formats.Import(request(content, settings...))
	require.NoError(t, err)
	return response
}

func refusal(t testing.TB, content string, settings ...any) string {
	t.Helper()
	_, err := formats.Import(request(content, settings...))
	var invalid *solver.ValidationError
	require.ErrorAs(t, err, &invalid)
	return invalid.Error()
}

// outline writes each activity as "id duration/cost ... < predecessor:type+lag ...".
func outline(response *pb.ImportProjectResponse) (lines []string) {
	types := map[pb.LinkType]string{2: ":SS", 3: ":FF", 4: ":SF"}
	for _, a := range response.GetInstance().GetActivities() {
		line := a.GetId()
		if a.GetStartEvent() != "" {
			line += fmt.Sprintf(" (%s>%s)", a.GetStartEvent(), a.GetEndEvent())
		}
		for _, mode := range a.GetModes() {
			line += fmt.Sprintf(" %d/%.10g", mode.GetDuration(), mode.GetCost())
		}
		for _, link := range a.GetPredecessors() {
			line += " <" + link.GetActivity() + types[link.GetType()]
			if link.GetLag() != 0 {
				line += fmt.Sprintf("%+d", link.GetLag())
			}
		}
		lines = append(lines, line)
	}
	return lines
}

func warnings(response *pb.ImportProjectResponse) map[string]int {
	counts := make(map[string]int)
	for _, warning := range response.GetWarnings() {
		counts[warning.GetCode()] += int(warning.GetCount())
	}
	return counts
}

func defaults(response *pb.ImportProjectResponse) map[string]string {
	values := make(map[string]string)
	for _, used := range response.GetDefaults() {
		values[used.GetTerm()] = used.GetValue()
	}
	return values
}

// workbook puts rows on Sheet1, and then applies any changes.
func workbook(t testing.TB, rows [][]any, changes ...func(*excelize.File) error) string {
	t.Helper()
	book := excelize.NewFile()
	for i, row := range rows {
		require.NoError(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	for _, change := range changes {
		require.NoError(t, change(book))
	}
	content, err := book.WriteToBuffer()
	require.NoError(t, err)
	return content.String()
}

// withSheet is a workbook whose sheet holds the given XML.
func withSheet(t testing.TB, blank, sheet string) string {
	t.Helper()
	const name = "xl/worksheets/sheet1.xml"
	original, err := zip.NewReader(strings.NewReader(blank), int64(len(blank)))
	require.NoError(t, err)
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for _, part := range original.File {
		if part.Name != name {
			require.NoError(t, archive.Copy(part))
		}
	}
	part, err := archive.Create(name)
	require.NoError(t, err)
	_, err = part.Write([]byte(sheet))
	require.NoError(t, err)
	require.NoError(t, archive.Close())
	return content.String()
}
