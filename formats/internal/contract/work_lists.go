package contract

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

// listSeparators part a list, the plainest first. Each is tried only on what is no work itself.
var listSeparators = []*regexp.Regexp{
	regexp.MustCompile(`[,，、；|]`),
	regexp.MustCompile(`(?i)[&+/]|(?:^|\s)(?:and|y|und|et)\s`),
	regexp.MustCompile(`[\s\pZ]+`),
}

var rangeMark = regexp.MustCompile(`(?i)\s(?:to|thru|through)\s|[-–—]|\.\.+`)

// longestName is the most bytes that are tried as one piece of work.
const longestName = 1000

// FindAll is Find for items that may be lists themselves, such as "A10, A20 and A30" or
// "A10 to A30".
func (x *WorkIndex) FindAll(items []string, packagesFirst bool) (all []Work, err error) {
	for _, item := range items {
		found, err := x.findList(item, packagesFirst, listSeparators)
		if err != nil {
			return nil, err
		}
		all = append(all, found...)
	}
	return all, nil
}

func (x *WorkIndex) findList(list string, packagesFirst bool, separators []*regexp.Regexp) ([]Work, error) {
	work, err := x.Find(list, packagesFirst)
	if err == nil {
		return []Work{work}, nil
	}
	if !errors.Is(err, ErrUnknownWork) {
		return nil, err
	}
	if found, isRange := x.findRange(list); isRange && !packagesFirst {
		return found, x.Spend(len(found))
	}
	for i, separator := range separators {
		pieces := separator.Split(list, source.MaxLinks)
		pieces = slices.DeleteFunc(pieces, func(piece string) bool { return text.Trim(piece) == "" })
		if len(pieces) == 0 || len(pieces) == 1 && text.Trim(pieces[0]) == text.Trim(list) {
			continue
		}
		found, pieceErr := x.findPieces(pieces, packagesFirst, separators[i+1:])
		// A name that is not known is reported whole, not by its first word.
		if pieceErr != nil && i > 0 || pieceErr != nil && len(separators) < len(listSeparators) {
			break
		}
		return found, pieceErr
	}
	return nil, err
}

// findPieces joins pieces again where a name holds the separator itself.
func (x *WorkIndex) findPieces(pieces []string, packagesFirst bool, separators []*regexp.Regexp) (all []Work, err error) {
	const mostJoined = 4
	for len(pieces) > 0 {
		if err := x.Spend(1); err != nil {
			return nil, err
		}
		found, err := x.findList(text.Trim(pieces[0]), packagesFirst, separators)
		used := 1
		for n := 2; n <= min(mostJoined, len(pieces)); n++ {
			joined := strings.Join(pieces[:n], " ")
			if named := x.byName(joined, packagesFirst); len(named) == 1 {
				found, err, used = named, nil, n
			}
		}
		if err != nil {
			return nil, err
		}
		all = append(all, found...)
		pieces = pieces[used:]
	}
	return all, nil
}

// findRange gives the activities from one id to another, in the project's order.
func (x *WorkIndex) findRange(given string) (found []Work, isRange bool) {
	const mostMarks = 8
	if len(given) > longestName {
		return nil, false
	}
	for _, mark := range rangeMark.FindAllStringIndex(given, mostMarks) {
		first, last := x.byID(given[:mark[0]], false), x.byID(given[mark[1]:], false)
		if len(first) != 1 || len(last) != 1 || first[0].Activity == nil || last[0].Activity == nil {
			continue
		}
		from, to := x.position[first[0].Activity], x.position[last[0].Activity]
		for i := from; i <= to; i++ {
			found = append(found, Work{Activity: x.instance.Activities[i]})
		}
		return found, from < to
	}
	return nil, false
}

// Spend counts work that a few words stand for, and fails once it is far more than a draft
// may name.
func (x *WorkIndex) Spend(count int) error {
	x.listed += count
	if x.listed > 5*source.MaxLinks {
		return fmt.Errorf("the lists name more than the limit of %d activities in all", source.MaxLinks)
	}
	return nil
}
