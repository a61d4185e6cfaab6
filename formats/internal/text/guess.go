package text

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

const westernCodePage = "windows-1252"

// scripts pairs each code page with letters that fill most of any schedule
// written in it.
var scripts = []struct{ codePage, common string }{
	{"windows-1251", "оеаинтсрвлкмдп"},
	{"windows-1256", "اليمونرتبةعدس"},
	{"windows-1253", "αοειτνσςηρκπμ"},
	{"windows-1255", "יוהלארתבמשנ"},
	{"gbk", "工程施安装设计基础结构土建筑主体项目开完成验收电水管理层楼面墙地的一任务"},
	{"shift_jis", "工事設計基礎作業建築完了開始検査のンスートクルリッイ"},
	{"euc-kr", "공사설계기초작업건축완료시검수및조치"},
}

// guessCodePage tells scripts apart by their words. In Western text, bytes above
// ASCII stand alone or in pairs; in other scripts they make whole words.
func guessCodePage(content []byte) string {
	const sampleBytes, shortestWord = 1 << 16, 3
	var words []byte
	accents := 0
	for i := 0; i < len(content) && len(words) < sampleBytes; i++ {
		start := i
		for i < len(content) && content[i] >= utf8.RuneSelf && i-start < sampleBytes {
			i++
		}
		switch run := content[start:i]; {
		case len(run) == 0 || bytes.HasPrefix(run, []byte("\xef\xbb\xbf")): // P6 leaves these marks in notes
		case len(run) >= shortestWord:
			words = append(append(words, content[start:min(i+1, len(content))]...), ' ')
		case start > 0 && isLetter(content[start-1]):
			accents += len(run)
		}
	}
	best, most := westernCodePage, accents
	for _, script := range scripts {
		decoded, _ := lookUp(script.codePage).NewDecoder().Bytes(words)
		score := 0
		for _, r := range string(decoded) {
			switch {
			case r == utf8.RuneError:
				score -= 2
			case strings.ContainsRune(script.common, r):
				score += []int{2: 1, 3: 4}[utf8.RuneLen(r)] // a two-byte match is rarely chance
			}
		}
		if score > most {
			best, most = script.codePage, score
		}
	}
	return best
}

func isLetter(b byte) bool { return b|0x20 >= 'a' && b|0x20 <= 'z' }
