package main

import (
	"io"
	"strings"

	"github.com/paysched/paysched/cmd/paysched/internal/display"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// printImport says what was read, left out and assumed.
func printImport(w io.Writer, imported *pb.ImportProjectResponse) {
	display.Log(w, display.ImportSummary(imported.GetSummary())...)
	for _, table := range imported.GetTables() {
		display.Log(w, display.TableReading(table)...)
	}
	for _, warning := range imported.GetWarnings() {
		display.Log(w, "warning: "+warning.GetMessage())
	}
	// On a terminal the preset's many terms share a paragraph, so that the warnings stay in sight.
	var typical []string
	for _, used := range imported.GetDefaults() {
		line := flagForField("terms."+used.GetTerm()) + " " + used.GetValue()
		if brief, isTypical := strings.CutSuffix(line, " ("+typicalContract+")"); isTypical && display.IsTerminal(w) {
			typical = append(typical, brief)
		} else {
			display.Log(w, "default: "+line)
		}
	}
	if len(typical) > 0 {
		display.Log(w, typicalContract+" terms: "+strings.Join(typical, "; "))
	}
}
