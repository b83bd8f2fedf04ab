package text

import "bytes"

// IsLetter reports whether c is an ASCII letter.
func IsLetter(c byte) bool { return (c|0x20)-'a' < 26 }

// IsDigit reports whether c is a decimal digit.
func IsDigit(c byte) bool { return c-'0' < 10 }

// CutDigits splits text after its leading digits.
func CutDigits(text []byte) (digits, rest []byte) {
	i := 0
	for i < len(text) && IsDigit(text[i]) {
		i++
	}
	return text[:i], text[i:]
}

// IsBlank reports whether c is ASCII white space.
func IsBlank(c byte) bool { return c == ' ' || c-'\t' <= '\r'-'\t' }

// LineLength returns the index of the first CR or LF, or else len(text). It
// searches in pieces, since a file may have only one of the two.
func LineLength(text []byte) int {
	const piece = 256
	for start := 0; start < len(text); start += piece {
		part := text[start:min(start+piece, len(text))]
		end := bytes.IndexByte(part, '\n')
		if end >= 0 {
			part = part[:end]
		}
		if i := bytes.IndexByte(part, '\r'); i >= 0 {
			end = i
		}
		if end >= 0 {
			return start + end
		}
	}
	return len(text)
}
