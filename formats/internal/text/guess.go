package text

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const westernCodePage = "windows-1252"

// isMostlyUTF8 reports UTF-8 into which a few bytes of a code page were pasted.
func isMostlyUTF8(content []byte) bool {
	valid, stray := 0, 0
	for _, r := range string(content) {
		if r == utf8.RuneError {
			stray++
		} else if r >= utf8.RuneSelf && r != '\ufeff' { // P6 leaves byte-order marks in notes
			valid++
		}
	}
	return valid > 2*stray
}

func mendUTF8(content []byte) []byte {
	mended := make([]byte, 0, len(content))
	for len(content) > 0 {
		r, size := utf8.DecodeRune(content)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(content[0])
		}
		mended, content = utf8.AppendRune(mended, r), content[size:]
	}
	return mended
}

// scripts gives each code page its letters, and those that fill most of any
// schedule written in it.
var scripts = []struct {
	codePage string
	letters  *unicode.RangeTable
	common   string
}{
	{"windows-1251", unicode.Cyrillic, "оеаинтсрвлкмдп"},
	{"windows-1256", unicode.Arabic, "اليمونرتبةعدس"},
	{"windows-1253", unicode.Greek, "αοειτνσςηρκπμ"},
	{"windows-1255", unicode.Hebrew, "יוהלארתבמשנ"},
	{"euc-kr", unicode.Hangul, "공사설계기초작업건축완료시검수및조치"},
	{"gbk", unicode.Han, "工程施安装设计基础结构土建筑主体项目开完成验收电水管理层楼面墙地的一任务"},
	{"shift_jis", unicode.Katakana, "工事設計基礎作業建築完了開始検査のンスートクルリッイ"},
}

// guessCodePage tells scripts apart by their words. In Western text, bytes above
// ASCII stand alone or in pairs; in other scripts they make whole words.
func guessCodePage(content []byte) string {
	words, accents := foreignWords(content)
	best, most := westernCodePage, 2*accents
	for _, script := range scripts {
		decoded, _ := lookUp(script.codePage).NewDecoder().Bytes(words)
		score, previous := 0, ' '
		for _, r := range string(decoded) {
			weight := max(1, utf8.RuneLen(r)-1) // bytes in the file
			switch {
			case r < utf8.RuneSelf:
			case unicode.IsUpper(r) && unicode.IsLower(previous):
				score -= 4
			case strings.ContainsRune(script.common, r):
				score += 2 * weight * weight // a two-byte match is rarely chance
			case unicode.Is(script.letters, r) && r < 0xff00: // not half-width forms
				score += weight
			case !unicode.Is(unicode.Han, r):
				score -= 2
			}
			previous = r
		}
		if score > most {
			best, most = script.codePage, score
		}
	}
	return best
}

// foreignWords samples the words that are mostly above ASCII, and counts such
// bytes in the other words.
func foreignWords(content []byte) (words []byte, accents int) {
	const sampleBytes, shortestWord = 1 << 16, 3
	for start, end := 0, 0; end < len(content) && len(words) < sampleBytes; start = end + 1 {
		high := 0
		for end = start; end < len(content) && end-start < sampleBytes && content[end] >= '@'; end++ {
			if content[end] >= utf8.RuneSelf {
				high++
			}
		}
		switch word := content[start:end]; {
		case high == 0 || bytes.Contains(word, []byte("\ufeff")):
		case high >= shortestWord && 2*high > len(word):
			words = append(append(words, word...), ' ')
		case high < len(word):
			accents += high
		}
	}
	return words, accents
}
