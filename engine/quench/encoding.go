package quench

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\uFEFF"

var plainSpaces = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00A0", " ")

// decodeText returns a file as UTF-8 with plain spaces and line ends, and whether its code page
// had to be guessed.
func decodeText(data []byte) (text []byte, isGuessed bool, err error) {
	if wide := wideEncoding(data); wide != nil {
		data, err = wide.NewDecoder().Bytes(data)
	}
	if err != nil || bytes.IndexByte(data, 0) >= 0 {
		return nil, false, errors.New("is not a text file, so it cannot hold settings")
	}

	isGuessed = !utf8.Valid(data)
	if isGuessed {
		data = fromCodePage(data)
	}
	unmarked := strings.TrimLeft(string(data), byteOrderMark)
	return []byte(plainSpaces.Replace(unmarked)), isGuessed, nil
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}

// wideEncoding goes by the byte-order mark, or else by the zero bytes that ASCII has in UTF-16.
func wideEncoding(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), len(data) > 1 && data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), len(data) > 1 && data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// doubleByteTimes is × in GBK, EUC-KR, Big5 and Shift JIS.
var doubleByteTimes = []string{"\xa1\xc1", "\xa1\xbf", "\xa1\xd1", "\x81\x7e"}

// fromCodePage takes the bytes that are not UTF-8 for Windows-1252. A wrong guess can garble
// comments and about, but never changes a number.
func fromCodePage(data []byte) []byte {
	var text []byte
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
			twoBytes := string(data[:min(2, len(data))])
			if slices.Contains(doubleByteTimes, twoBytes) {
				r = '×'
				size = len(twoBytes)
			}
		}
		text = utf8.AppendRune(text, r)
		data = data[size:]
	}
	return text
}
