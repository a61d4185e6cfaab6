package terms

import (
	"strings"

	"github.com/paysched/paysched/internal/basis"
)

// BasisWords is how a way to pay is put to people.
type BasisWords struct {
	// Label is its name in a form, and Title its name among the terms in force.
	Label, Title string
	Help         string
}

var basisWords = map[basis.Basis]BasisWords{
	basis.EarnedValue: {"Earned value", "Value earned at chosen events",
		"paysched chooses events. Each pays for whatever work is finished by then, so amounts are not fixed."},
	basis.Stages: {"Stage payments", "Stages with fixed amounts",
		"paysched cuts the work into stages. Each has a fixed amount, due when all of its work is complete."},
	basis.Deliverables: {"Stages on deliverables", "Stages on named deliverables",
		"paysched chooses stages that each name a few packages or activities. Each has a fixed amount, due when they are complete."},
	basis.Milestones: {"My own draft", "Given milestones",
		"You give the payments. paysched shows what they are worth, and what the contractor would do under them."},
	basis.CompletedWork: {"Completed work", "Valuations of completed work",
		"Each valuation pays for the activities that are finished by then."},
	basis.MeasuredWork: {"Measured work", "Valuations of measured work",
		"Each valuation pays for finished work, and for work under way in proportion to time."},
}

// WordsFor words a basis.
func WordsFor(b basis.Basis) BasisWords { return basisWords[b] }

// BasisFlag is a basis as the value of --basis.
func BasisFlag(b basis.Basis) string { return strings.ReplaceAll(b.Name, " ", "-") }
