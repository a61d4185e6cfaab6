// Package report writes a plan as one printable HTML file. The file has no
// script and loads nothing, so it also reads in a mail preview or an archive.
package report

import (
	"context"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"io"
	"strings"
	"sync"

	"github.com/paysched/paysched/formats/internal/plantable"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/planstyle"
	"github.com/paysched/paysched/internal/wording"
)

var (
	//go:embed contract.css
	contractStyles string
	//go:embed analysis.css
	analysisStyles string
	//go:embed *.html
	layouts embed.FS
)

// Parsed on first use, so that commands that write no report start no slower.
var parsedLayouts = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"amount":      wording.Amount,
		"share":       percent,
		"text":        wording.Isolate,
		"join":        strings.Join,
		"signatories": func() []string { return plantable.Signatories },
		"blanks":      func() []string { return plantable.SignatureBlanks },
	}).ParseFS(layouts, "*.html"))
})

func percent(share float64) string { return wording.Number(100*share, 2) + "%" }

// project is what the layouts show. Its exported methods are for them.
type project struct {
	*plantable.Plan
	Styles template.CSS
	Policy string
}

// Write writes the report of a plan, or the contract document.
func Write(_ context.Context, w io.Writer, plan *plantable.Plan) error {
	styles := planstyle.Stylesheet + contractStyles
	if !plan.ContractOnly {
		styles += analysisStyles
	}
	// Browsers hash a style sheet after turning its line ends into line feeds.
	styles = strings.ReplaceAll(styles, "\r\n", "\n")
	hash := sha256.Sum256([]byte(styles))
	return parsedLayouts().ExecuteTemplate(w, "report.html", project{
		Plan:   plan,
		Styles: template.CSS(styles),
		Policy: "default-src 'none'; base-uri 'none'; form-action 'none'; style-src 'sha256-" + base64.StdEncoding.EncodeToString(hash[:]) + "'",
	})
}

// Kind is what the document is.
func (p project) Kind() string {
	if p.Proposal != nil {
		return "Proposal"
	}
	return "Payment schedule"
}

// When is a time in a table: its date, or else its period.
func (p project) When(t int32) string {
	if date := p.Words.Dates().FinishDate(t); date != "" {
		return wording.Day(date)
	}
	return wording.Whole(t)
}

// Currency is empty if the project has none.
func (p project) Currency() string { return wording.Brief(p.Instance.GetCurrency()) }

// Draft reports whether the payments are given milestones.
func (p project) Draft() bool { return p.Basis.Amount == basis.AsDrafted }

// ScheduleColumns counts those of the payment schedule, after its number.
func (p project) ScheduleColumns() int {
	columns := 6 + len(p.Percentiles())
	if p.HasAdvance() {
		columns++
	}
	return columns
}
