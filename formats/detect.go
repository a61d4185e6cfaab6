package formats

import (
	"regexp"
	"strings"

	"github.com/paysched/paysched/formats/internal/csvfile"
	"github.com/paysched/paysched/formats/internal/instancejson"
	"github.com/paysched/paysched/formats/internal/mspdi"
	"github.com/paysched/paysched/formats/internal/patterson"
	"github.com/paysched/paysched/formats/internal/primavera"
	"github.com/paysched/paysched/formats/internal/psplib"
	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/table"
	"github.com/paysched/paysched/formats/internal/text"
	"github.com/paysched/paysched/formats/internal/workbook"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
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
	formatP6XML      = "Primavera P6 XML"
	formatPSPLIB     = "PSPLIB or MMLIB"
	formatPatterson  = "Patterson"
)

// contents has an instance if the file is JSON, and otherwise a project.
type contents struct {
	format   string
	instance *pb.Instance
	project  *schedule.Project
}

func (c contents) isTable() bool { return c.format == formatCSV || c.format == formatWorkbook }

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
		if grid := workbook.Read(file, content, table.Schedule); grid != nil {
			found.project = table.Read(file, grid)
		}
		found.format = formatWorkbook
		return found
	}
	plain := decode(file, primavera.WithoutUnreadTables(content))
	opening := strings.TrimSpace(plain)
	switch opening = opening[:min(len(opening), openingBytes)]; {
	case file.Failed():
	case jsonOpening.MatchString(opening):
		return contents{format: formatJSON, instance: instancejson.Read(file, plain)}
	case xmlOpening.MatchString(opening):
		return readXML(file, plain)
	case primavera.IsXER(opening):
		return contents{format: formatXER, project: primavera.ReadXER(file, plain)}
	case psplib.Recognize(opening):
		return contents{format: formatPSPLIB, project: psplib.Read(file, plain)}
	case patterson.Recognize(opening):
		return contents{format: formatPatterson, project: patterson.Read(file, plain)}
	default:
		if grid := csvfile.Read(file, plain, table.Schedule); grid != nil {
			return contents{format: formatCSV, project: table.Read(file, grid)}
		}
	}
	return found
}

func readXML(file *source.File, content string) contents {
	switch root := source.XMLRoot(file.Context(), content); {
	case root == primavera.XMLRoot:
		return contents{format: formatP6XML, project: primavera.ReadXML(file, content)}
	case xmlAdvice[root] != "":
		file.Fault("", "%s", xmlAdvice[root])
		return contents{}
	}
	return contents{format: formatProjectXML, project: mspdi.Read(file, content)}
}

func checkContent(file *source.File, content []byte) bool {
	if len(content) > maxFileBytes {
		file.Fault("", "the file is larger than the limit of %d MiB", maxFileBytes>>20)
	}
	if advice := binaryAdvice(file.Name, content); advice != "" {
		file.Fault("", "%s", advice)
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
			wording.Count(decoded.Doubtful, "line"), decoded.Guess)
	case decoded.Doubtful > 0:
		file.Note("bad_characters", decoded.Doubtful, "%s with characters that the encoding does not have; if names look wrong, give --encoding",
			wording.Count(decoded.Doubtful, "line"))
	}
	return decoded.Text
}
