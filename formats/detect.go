package formats

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/paysched/paysched/formats/internal/csvfile"
	"github.com/paysched/paysched/formats/internal/instancejson"
	"github.com/paysched/paysched/formats/internal/mspdi"
	"github.com/paysched/paysched/formats/internal/patterson"
	"github.com/paysched/paysched/formats/internal/psplib"
	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/table"
	"github.com/paysched/paysched/formats/internal/text"
	"github.com/paysched/paysched/formats/internal/workbook"
	"github.com/paysched/paysched/formats/internal/xer"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

const (
	maxFileBytes = 64 << 20
	// openingBytes is how much of a file decides its format.
	openingBytes = 16 << 10
)

// The names in ImportSummary.format.
const (
	formatJSON       = "instance JSON"
	formatCSV        = "CSV table"
	formatWorkbook   = "Excel workbook"
	formatProjectXML = "Microsoft Project XML"
	formatXER        = "Primavera XER"
	formatPSPLIB     = "PSPLIB or MMLIB"
	formatPatterson  = "Patterson"
)

// contents has an instance if the file is JSON, and otherwise a project.
type contents struct {
	format   string
	instance *pb.Instance
	project  *schedule.Project
}

var (
	// Comments and Markdown fences are no JSON, but its reader says so best.
	jsonOpening = regexp.MustCompile("^\\s*(?:(?://|/\\*|#|```).*\\n\\s*)*(?:\\{|\\[\\s*[{\\]])")
	xmlOpening  = regexp.MustCompile(`^\s*<[?!\pL]`)
)

func read(file *source.File, content []byte) (found contents) {
	if !checkContent(file, content) {
		return found
	}
	if workbook.Recognize(content) {
		workbook.Read(file, content, func(grid *table.Grid) { found.project = table.Read(file, grid) })
		found.format = formatWorkbook
		return found
	}
	plain := decode(file, content)
	opening := strings.TrimSpace(plain)
	switch opening = opening[:min(len(opening), openingBytes)]; {
	case file.Failed():
	case jsonOpening.MatchString(opening):
		return contents{format: formatJSON, instance: instancejson.Read(file, plain)}
	case xmlOpening.MatchString(opening):
		return contents{format: formatProjectXML, project: mspdi.Read(file, plain)}
	case xer.Recognize(opening):
		return contents{format: formatXER, project: xer.Read(file, plain)}
	case psplib.Recognize(opening):
		return contents{format: formatPSPLIB, project: psplib.Read(file, plain)}
	case patterson.Recognize(opening):
		return contents{format: formatPatterson, project: patterson.Read(file, plain)}
	default:
		if grid := csvfile.Read(file, plain); grid != nil {
			return contents{format: formatCSV, project: table.Read(file, grid)}
		}
	}
	return found
}

// unreadable tells users of formats that are often tried what to do instead.
var unreadable = []struct{ opening, advice string }{
	{"\xd0\xcf\x11\xe0", "this is an .mpp or .xls file, or a workbook with a password; save it as Microsoft Project XML, or as .xlsx without a password"},
	{"MPX,", "this is an MPX file; save it as Microsoft Project XML"},
	{"%PDF", "this is a PDF; export the schedule itself from the planning tool"},
	{"\x1f\x8b", "this is a gzip archive; unpack it first"},
}

func checkContent(file *source.File, content []byte) bool {
	if len(content) > maxFileBytes {
		file.Fault("", "the file is larger than the limit of %d MiB", maxFileBytes>>20)
	}
	for _, format := range unreadable {
		if bytes.HasPrefix(content, []byte(format.opening)) {
			file.Fault("", "%s", format.advice)
		}
	}
	return !file.Failed()
}

func decode(file *source.File, content []byte) string {
	decoded, err := text.Decode(content, file.Options.GetEncoding())
	switch {
	case err != nil:
		file.FieldFault("options.encoding", "%v", err)
	case strings.TrimSpace(decoded.Text) == "":
		file.Fault("", "the file is empty")
	case strings.Contains(decoded.Text[:min(len(decoded.Text), 64)], "\x00"):
		file.Fault("", "this is not text, nor an Excel workbook; if it is text, name its encoding with --encoding")
	case decoded.Guess != "":
		file.Note("guessed_encoding", decoded.Doubtful, "%s read as %s, which is a guess; if names look wrong, give --encoding",
			text.Count(decoded.Doubtful, "line"), decoded.Guess)
	case decoded.Doubtful > 0:
		file.Note("bad_characters", decoded.Doubtful, "%s with characters that the encoding does not have; if names look wrong, give --encoding",
			text.Count(decoded.Doubtful, "line"))
	}
	return decoded.Text
}
