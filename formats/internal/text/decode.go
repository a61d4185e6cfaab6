package text

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decoded is a file as UTF-8, with every line ended by "\n".
type Decoded struct {
	Text string
	// Guess names the code page if nothing in the file or the request did.
	Guess string
	// Doubtful counts the lines that a wrong guess would change, or that hold
	// bytes which the encoding does not have.
	Doubtful int
}

var byteOrderMarks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	{"\xef\xbb\xbf", unicode.UTF8},
}

var (
	xmlDeclaration = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)`)
	codePageNumber = regexp.MustCompile(`^(?:cp|win|windows)?-?(125\d|874)$`)
	lineEnds       = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")
)

// Decode trusts, in this order: a byte-order mark, the named encoding, the
// zeros of UTF-16, an XML declaration, valid UTF-8, and a guess. It fails only
// if the named encoding is unknown.
func Decode(content []byte, named string) (Decoded, error) {
	var chosen encoding.Encoding
	if named != "" {
		if chosen = lookUp(named); chosen == nil {
			return Decoded{}, fmt.Errorf("there is no encoding %s; examples are utf-8, utf-16le, windows-1252 and windows-1251", Quote(named))
		}
	}
	for _, bom := range byteOrderMarks {
		if bytes.HasPrefix(content, []byte(bom.mark)) {
			chosen = bom.encoding
			break
		}
	}
	if chosen == nil {
		chosen = evident(content)
	}
	var decoded Decoded
	if chosen == nil && isMostlyUTF8(content) {
		decoded.Guess, chosen, content = "UTF-8 with stray bytes of "+westernCodePage, unicode.UTF8, mendUTF8(content)
	} else if chosen == nil {
		decoded.Guess = guessCodePage(content)
		chosen = lookUp(decoded.Guess)
	}
	// These decoders put U+FFFD in place of bad bytes and do not fail.
	converted, _ := chosen.NewDecoder().Bytes(content)
	decoded.Text = strings.TrimRight(strings.TrimLeft(lineEnds.Replace(string(converted)), "\ufeff"), "\x00\x1a")
	for line := range strings.Lines(decoded.Text) {
		if strings.Contains(line, "\ufffd") || decoded.Guess != "" && utf8.RuneCountInString(line) < len(line) {
			decoded.Doubtful++
		}
	}
	return decoded, nil
}

func lookUp(name string) encoding.Encoding {
	name = codePageNumber.ReplaceAllString(strings.ToLower(Trim(name)), "windows-$1")
	for _, spelling := range []string{name, strings.Replace(name, "utf16", "utf-16", 1), strings.ReplaceAll(name, "-", "")} {
		if found, err := htmlindex.Get(spelling); err == nil && found != encoding.Replacement {
			return found
		}
		if found, err := ianaindex.IANA.Encoding(spelling); err == nil && found != nil {
			return found
		}
	}
	return nil
}

// evident returns the encoding that the content itself shows, or nil.
func evident(content []byte) encoding.Encoding {
	head := content[:min(len(content), 1024)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch many := len(head) / 8; {
	case zeros[1] > many && zeros[0] < zeros[1]/4+1:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > many && zeros[1] < zeros[0]/4+1:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(content):
		// Editors save as UTF-8 without touching a declaration, and other
		// encodings are valid UTF-8 only by a freak.
		return unicode.UTF8
	}
	if match := xmlDeclaration.FindSubmatch(head); match != nil && !bytes.HasPrefix(bytes.ToLower(match[1]), []byte("utf")) {
		return lookUp(string(match[1]))
	}
	return nil
}

// HasByteOrderMark reports text that declares itself UTF-16.
func HasByteOrderMark(content []byte) bool {
	return bytes.HasPrefix(content, []byte("\xff\xfe")) || bytes.HasPrefix(content, []byte("\xfe\xff"))
}
