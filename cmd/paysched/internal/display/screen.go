package display

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/term"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

const usualWidth = 80

// Width is how many columns the text for w may take.
func Width(w io.Writer) int { return cmp.Or(knownWidth(w), usualWidth) }

// knownWidth is that of a terminal or, failing that, $COLUMNS or 0.
func knownWidth(w io.Writer) int {
	if file, ok := w.(*os.File); ok {
		if columns, _, err := term.GetSize(int(file.Fd())); err == nil {
			return cmp.Or(columns, usualWidth)
		}
	}
	columns, _ := strconv.Atoi(os.Getenv("COLUMNS"))
	return max(columns, 0)
}

// IsTerminal reports whether a person is reading w as it is written.
func IsTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// Log writes messages. They wrap on a terminal, and keep to one line each in a log.
func Log(w io.Writer, messages ...string) {
	width := knownWidth(w)
	for _, message := range messages {
		if width == 0 {
			fmt.Fprintln(w, Clean(message))
		} else {
			fmt.Fprint(w, paragraph(message, "  ", width))
		}
	}
}

// Screen shows what is found for one instance, within a width.
type Screen struct {
	instance   *pb.Instance
	words      wording.Project
	activities map[string]*pb.Activity
	packages   map[string]string
	price      float64
	width      int
	// hidesSchedule leaves out a plan's table of activities.
	hidesSchedule bool
}

// NewScreen takes any instance, even one that is not valid.
func NewScreen(instance *pb.Instance, width int) Screen {
	s := Screen{instance: instance, words: wording.For(instance), packages: wording.PackageNames(instance), width: width}
	s.activities = make(map[string]*pb.Activity)
	for _, a := range instance.GetActivities() {
		s.activities[a.GetId()] = a
		s.price += a.GetEarnedValue()
	}
	return s
}

// WithoutSchedule returns a screen that shows no table of activities.
func (s Screen) WithoutSchedule() Screen {
	s.hidesSchedule = true
	return s
}

func (s Screen) text(text string) string { return paragraph(text, "", s.width) }

func (s Screen) title() string { return s.text(s.instance.GetName()) }

func (s Screen) bullets(lines []string) (list string) {
	for _, line := range lines {
		list += paragraph("- "+line, "  ", s.width)
	}
	return list
}

// terms lists those in force, but for the given fields of Terms.
func (s Screen) terms(except ...string) string {
	facts := newFacts()
	for _, term := range wording.Terms(s.instance) {
		if !slices.Contains(except, term.GetField()) {
			facts.add(term.GetLabel(), term.GetValue())
		}
	}
	return titled("Terms", facts.within(s.width))
}

func (s Screen) verdict(v *pb.Verdict) string {
	if v == nil {
		return ""
	}
	return s.text(v.GetHeadline()+". "+strings.Join(v.GetSentences(), " ")) + s.bullets(v.GetAdvice())
}

// moneyColumn has the currency in its title.
func (s Screen) moneyColumn(title string) column {
	if currency := s.instance.GetCurrency(); currency != "" {
		title += " (" + shorten(currency, 8) + ")"
	}
	return right(title)
}

// rough writes a sum in a table of estimates or with many columns. Beside a large price, cents
// would be noise.
func rough(x, price float64) string {
	if price >= 100_000 {
		return wording.Number(x, 0)
	}
	return wording.Amount(x)
}

func titled(title, block string) string {
	if block == "" {
		return ""
	}
	return title + "\n" + block
}

// sections joins blocks of lines with a blank line, skipping empty ones.
func sections(blocks ...string) string {
	return strings.Join(slices.DeleteFunc(blocks, func(block string) bool { return block == "" }), "\n")
}
