package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

// meaning is what a heading says of its column.
type meaning struct {
	field field
	// rank orders the columns that claim one field; the lowest wins.
	rank int
	// unit is zero unless the heading names one.
	unit unit
	// scale is 0 unless the heading names one, such as thousands.
	scale float64
	// doubtful marks a duration whose heading may mean something else than days.
	doubtful bool
	traits
	// unread holds the brackets that were not understood.
	unread string
}

// vague is added to the rank of a heading that matches only in part.
const vague = 100

// longestHeading is in bytes.
const longestHeading = 80

// keysOf finds a spelling with its spaces, and without.
func keysOf(spelling string) []string {
	parts := words(spelling)
	return []string{key(parts), key([]string{strings.Join(parts, "")})}
}

func meaningsOf(headings map[field]string) map[string]meaning {
	known := make(map[string]meaning)
	for f, spellings := range headings {
		for rank, spelling := range strings.Split(spellings, ", ") {
			for _, k := range keysOf(spelling) {
				if _, taken := known[k]; !taken {
					known[k] = meaning{field: f, rank: rank}
				}
			}
		}
	}
	return known
}

var meanings = sync.OnceValue(func() map[string]meaning {
	known := meaningsOf(headings)
	// On a building site, a length is as often in metres.
	known["length"] = meaning{field: fieldDuration, rank: 4 * vague, doubtful: true}
	return known
})

var (
	wordBreak = regexp.MustCompile(`(\p{Ll})(\p{Lu})|(\pL)(\d)`)
	brackets  = regexp.MustCompile(`[(\[][^)\]]*[)\]]`)
	// otherFigure marks brackets that change what a column holds, as in "Cost (per day)".
	otherFigure = regexp.MustCompile(`(?i)[(\[][^)\]]*(\bper\b|/|%|actual|remaining|to date)`)
	fillers     = wordSet("in en s working work business of the de del la laborables hábiles")
	// timeKinds say that days are counted through weekends.
	timeKinds = wordSet("calendar elapsed naturales calendario")
	// physicalUnit marks a column of sizes, whatever it is called.
	physicalUnit = regexp.MustCompile(`(?i)(?:^|[^\pL])(?:[mckl]?m[23²³]?|met(?:re|er|ro)s?|ft|feet|lf|yds?|miles?|米)(?:$|[^\pL])`)
)

func words(heading string) []string {
	heading = strings.ReplaceAll(strings.ReplaceAll(heading, "/", " per "), "%", " percent ")
	parts := strings.FieldsFunc(text.Fold(wordBreak.ReplaceAllString(heading, "$1$3 $2$4")), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
	if len(parts) == 0 && (heading == "#" || heading == "№") {
		return []string{"#"}
	}
	return parts
}

func key(parts []string) string {
	stems := make([]string, len(parts))
	for i, part := range parts {
		// This unites activity with activities, and duración with duraciones.
		if stems[i] = strings.TrimSuffix(part, "s"); len(stems[i]) > 3 {
			stems[i] = strings.TrimSuffix(strings.TrimSuffix(stems[i], "e"), "y")
			stems[i] = strings.TrimSuffix(stems[i], "i")
		}
	}
	slices.Sort(stems)
	return strings.Join(stems, " ")
}

// understand returns a meaning with no field for a heading that it does not know.
func understand(heading string) meaning {
	if len(heading) > longestHeading || !strings.ContainsFunc(heading, func(r rune) bool { return unicode.IsLetter(r) || r == '#' || r == '№' }) {
		return meaning{}
	}
	rest, said := cutTraits(heading)
	if said == (traits{percent: true}) {
		if found := understandScaled(rest); found.field == fieldOptimistic || found.field == fieldPessimistic {
			return meaning{field: found.field, rank: found.rank + vague, traits: said}
		}
	}
	if said != (traits{}) && !said.percent && !strings.Contains(strings.ToLower(heading), "to date") {
		found := understandScaled(rest)
		// Only a cost is worked out from running totals, and only for want of another.
		if isMoney(found.field) && (!said.cumulative || found.field == fieldCost) {
			found.traits = said
			found.rank += vague + said.rank()
			return found
		}
		if said.cumulative {
			return meaning{}
		}
	}
	return understandScaled(heading)
}

func understandScaled(heading string) meaning {
	if rest, scale := cutScale(heading); scale != 0 {
		if found := understandPlain(rest); isMoney(found.field) {
			found.scale = scale
			return found
		}
	}
	return understandPlain(heading)
}

func understandPlain(heading string) meaning {
	parts := words(heading)
	found := lookUp(parts)
	if found.field == "" && brackets.MatchString(heading) && !otherFigure.MatchString(heading) {
		found = lookUp(words(brackets.ReplaceAllString(heading, " ")))
		found.rank += vague
		found.doubtful = found.field == fieldDuration
		found.unread = unreadBrackets(heading)
	}
	if found.field == "" && heading != strings.ToLower(heading) { // odd capitals, as in "dURATION"
		found = lookUp(words(strings.ToLower(heading)))
	}
	if slices.Contains(parts, "length") && physicalUnit.MatchString(heading) {
		return meaning{}
	}
	found.unit = unitIn(parts)
	found.doubtful = found.doubtful && found.unit == unit{}
	return found
}

func lookUp(parts []string) meaning {
	const mostWords = 7
	if len(parts) > mostWords {
		return meaning{}
	}
	if found, ok := meanings()[key(parts)]; ok {
		return found
	}
	parts = slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return fillers[part] })
	if found, ok := meanings()[key(parts)]; ok {
		return found
	}
	// "Duration 2" and "Mode 2 cost" belong to a later mode.
	if i := slices.IndexFunc(parts, func(part string) bool { return unicode.IsDigit(rune(part[0])) }); i >= 0 {
		number, _ := strconv.Atoi(parts[i])
		found := lookUp(slices.DeleteFunc(slices.Delete(parts, i, i+1), func(part string) bool { return part == "mode" || part == "option" }))
		if number < 1 || number > source.MaxModes || found.field != fieldDuration && found.field != fieldCost && found.field != fieldPredecessors {
			return meaning{}
		}
		return meaning{field: numbered(found.field, number), rank: found.rank + vague}
	}
	timeless := slices.DeleteFunc(slices.Clone(parts), func(part string) bool {
		return units[part] != unit{} || timeKinds[part]
	})
	if len(timeless) == 0 && len(parts) > 0 && len(parts[len(parts)-1]) > 3 { // "Days"
		return meaning{field: fieldDuration, rank: 2 * vague}
	}
	if found := meanings()[key(timeless)]; isDuration(found.field) || found.field == fieldLag {
		return found
	}
	if found := meanings()[key(append(timeless, "duration"))]; len(timeless) > 0 && len(timeless) < len(parts) && isDuration(found.field) { // "Normal weeks"
		return found
	}
	plain := slices.DeleteFunc(slices.Clone(parts), isCurrency)
	if found := meanings()[key(plain)]; isMoney(found.field) {
		return found
	}
	if found, ok := costPart(plain, len(plain) < len(parts)); ok {
		return found
	}
	if bare := slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return neutralWords[part] }); len(bare) > 0 && len(bare) < len(parts) {
		// "Total days" is a duration, but "Task level" or "Target type" could be anything.
		found := lookUp(bare)
		if found.rank += vague; isMoney(found.field) || isDuration(found.field) || slices.Contains(linkAndDateFields, found.field) {
			return found
		}
	}
	return meaning{}
}

var linkAndDateFields = []field{fieldPredecessors, fieldSuccessors, fieldStart, fieldFinish}

// costPart knows a heading such as "Budgeted labour cost". Without a word for
// money it is vague, as "Labour" may count people.
func costPart(parts []string, hasCurrency bool) (meaning, bool) {
	named, priced := false, hasCurrency
	for _, part := range parts {
		switch {
		case costParts[part]:
			named, priced = true, priced || strings.ContainsAny(part, "费本")
		case meanings()[key([]string{part})].field == fieldCost:
			priced = true
		case !neutralWords[part] && part != "non":
			return meaning{}, false
		}
	}
	if !priced {
		return meaning{field: fieldCostPart, rank: vague}, named && !strings.HasPrefix(parts[0], "resource")
	}
	return meaning{field: fieldCostPart}, named
}

// numbered is the field of a later mode's column, or of a further predecessor's.
func numbered(f field, number int) field {
	if number == 1 {
		return f
	}
	return f + field(strconv.Itoa(number))
}

func unitIn(parts []string) unit {
	for _, part := range slices.Backward(parts) {
		// "Min duration" is a minimum, and "Day(s)" ends in no week.
		if u := units[part]; u != (unit{}) && part != "s" && (part != "min" || parts[0] != "min") {
			if u == unitDay && slices.ContainsFunc(parts, func(part string) bool { return timeKinds[part] }) {
				return unit{elapsed: 1}
			}
			return u
		}
	}
	return unit{}
}
