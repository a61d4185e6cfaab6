package display

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
)

// JSON writes a message as indented protobuf JSON, default values included.
func JSON(w io.Writer, message proto.Message) error {
	return writeJSON(w, message, func(dst *bytes.Buffer, src []byte) error { return json.Indent(dst, src, "", "  ") })
}

// JSONLine is JSON on one line, for streams.
func JSONLine(w io.Writer, message proto.Message) error { return writeJSON(w, message, json.Compact) }

// writeJSON lays the text out anew, since protojson varies its spacing from build
// to build.
func writeJSON(w io.Writer, message proto.Message, layOut func(dst *bytes.Buffer, src []byte) error) error {
	raw, err := protojson.MarshalOptions{EmitDefaultValues: true}.Marshal(message)
	if err != nil {
		return err
	}
	var laidOut, safe bytes.Buffer
	if err := layOut(&laidOut, raw); err != nil {
		return err
	}
	for _, r := range laidOut.String() {
		// JSON's own escapes stop at U+001F, and terminals obey codes above that.
		if r > '~' && isControl(r) {
			fmt.Fprintf(&safe, `\u%04x`, r)
		} else {
			safe.WriteRune(r)
		}
	}
	safe.WriteByte('\n')
	_, err = safe.WriteTo(w)
	return err
}
