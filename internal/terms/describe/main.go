// Command describe writes the catalogue of terms as JSON, to each file that it is given.
package main

import (
	"encoding/json"
	"log"
	"math"
	"os"

	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/terms"
)

type catalogue struct {
	Groups []terms.Group `json:"groups"`
	Terms  []term        `json:"terms"`
	Bases  []way         `json:"bases"`
}

type term struct {
	Field    string     `json:"field"`
	JSONName string     `json:"jsonName"`
	Flag     string     `json:"flag"`
	Kind     terms.Kind `json:"kind"`
	Min      *float64   `json:"min"`
	Max      *float64   `json:"max"`
	Group    string     `json:"group"`
	Label    string     `json:"label"`
	Help     string     `json:"help"`
	Example  string     `json:"example"`
	Sets     string     `json:"sets"`
	Bases    []string   `json:"bases"`
	Private  bool       `json:"private"`
}

type way struct {
	ID        string `json:"id"`
	Flag      string `json:"flag"`
	Label     string `json:"label"`
	Help      string `json:"help"`
	Payment   string `json:"payment"`
	Chosen    bool   `json:"chosen"`
	NamesWork bool   `json:"namesWork"`
	Drafted   bool   `json:"drafted"`
	Fixed     bool   `json:"fixed"`
	Valued    bool   `json:"valued"`
}

func main() {
	content, err := describe()
	if err != nil {
		log.Fatal(err)
	}
	for _, path := range os.Args[1:] {
		if err := os.WriteFile(path, content, 0o644); err != nil {
			log.Fatal(err)
		}
	}
}

func describe() ([]byte, error) {
	all := catalogue{Groups: terms.Groups}
	for _, t := range terms.All {
		all.Terms = append(all.Terms, describeTerm(t))
	}
	for _, b := range basis.All {
		words := terms.WordsFor(b)
		all.Bases = append(all.Bases, way{
			ID: b.ID.String(), Flag: terms.BasisFlag(b), Label: words.Label, Help: words.Help, Payment: b.Payment,
			Chosen: b.Chosen(), NamesWork: b.Choice == basis.ChoosesStages, Drafted: b.Amount == basis.AsDrafted, Fixed: b.Fixed(), Valued: b.Valued(),
		})
	}
	content, err := json.MarshalIndent(all, "", "  ")
	return append(content, '\n'), err
}

func describeTerm(t terms.Term) term {
	described := term{
		Field: t.Field, JSONName: t.Descriptor().JSONName(), Kind: t.Kind, Group: t.Group.Name,
		Label: t.Label, Help: t.Help, Example: t.Example, Sets: t.Sets.Field, Private: t.Private,
	}
	if t.Flag() != "" {
		described.Flag = "--" + t.Flag()
	}
	if t.Range != (terms.Range{}) {
		described.Min, described.Max = bound(t.Range.Least), bound(t.Range.Most)
	}
	for _, b := range basis.All {
		if t.AppliesOn(b) {
			described.Bases = append(described.Bases, b.ID.String())
		}
	}
	return described
}

// bound is nil for an open end of a range.
func bound(end float64) *float64 {
	if math.Abs(end) == math.MaxFloat64 {
		return nil
	}
	return &end
}
