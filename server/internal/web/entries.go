package web

import (
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/paysched/paysched/server/internal/rpc"
)

// longestList is above the most links that an activity can have.
const longestList = 250_000

// countEntries bounds the entries of a JSON text's lists, which take far more memory
// decoded than written. It leaves faults of syntax to the decoder.
func countEntries(text []byte) (entries int, err error) {
	const deepest = 100
	type container struct {
		isList bool
		commas int
	}
	var open []container
	inString := false
	for i := 0; i < len(text); i++ {
		last := len(open) - 1
		switch c := text[i]; {
		case inString && c == '\\':
			i++
		case c == '"':
			inString = !inString
		case inString:
		case c == '[' || c == '{':
			open = append(open, container{isList: c == '['})
			if len(open) > deepest {
				return 0, unreadable("it is nested more than %d deep", deepest)
			}
			if c == '[' {
				entries++
			}
		case last < 0:
		case c == ']' || c == '}':
			open = open[:last]
		case c == ',':
			if open[last].commas++; open[last].commas >= longestList {
				return 0, unreadable("one of its lists has more than %d entries, which is beyond the limits on activities, links and modes", longestList)
			}
			if open[last].isList {
				entries++
			}
		}
	}
	if entries > rpc.MostEntries {
		return 0, unreadable("its lists have more than %d entries, which is beyond the limits on activities, links and modes", rpc.MostEntries)
	}
	return entries, nil
}

func unreadable(format string, args ...any) error {
	return status.Errorf(codes.InvalidArgument, "the request cannot be read: "+format, args...)
}
