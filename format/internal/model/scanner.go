package model

import (
	"bytes"

	"github.com/linproof/linproof/format/internal/text"
)

type tokenKind uint8

const (
	endToken   tokenKind = iota // of the input
	labelToken                  // a name and its colon; the text has no colon
	nameToken
	numberToken
	signToken
	timesToken
	relationToken
	arrowToken     // ->
	setToken       // a name and two colons, as in S1::
	semicolonToken // in OPB
	sectionToken   // in LP, a name that is found to be a keyword
	strayToken     // the rest of a line that cannot be read
)

// token is a piece of LP or OPB. Its text is valid until the scanner advances.
type token struct {
	text  []byte
	at    text.Position
	kind  tokenKind
	first bool // on its line
	cut   bool // a backslash stands where this name has a bracket open
}

// The classes of bytes.
const (
	lpName = 1 << iota
	opbName
	opening
	closing
)

// classes holds the classes of each byte, in the low bits of a character.
const classes = "00000000000000000000000000000000" +
	// !"#$%&'()*+,-./0123456789:;<=>?
	"011331117;0030313333333333010001" +
	// @ABCDEFGHIJKLMNOPQRSTUVWXYZ[\]^_
	"33333333333333333333333333370;23" +
	// `abcdefghijklmnopqrstuvwxyz{|}~
	"13333333333333333333333333371;10" +
	highBytes + highBytes + highBytes + highBytes

const highBytes = "33333333333333333333333333333333"

// maxBracketed is the length up to which a name is searched for the end of its brackets.
const maxBracketed = 255

// scanner cuts LP or OPB into tokens.
type scanner struct {
	*builder
	token           // the current one
	last  tokenKind // of the one before

	line    []byte
	pos     int
	scanned tokenKind // the last on this line, or endToken
	ahead   []token
}

// advance moves to the next token.
func (s *scanner) advance() {
	if s.last = s.kind; len(s.ahead) > 0 {
		s.token, s.ahead = s.ahead[0], s.ahead[1:]
	} else {
		s.scan(&s.token)
	}
}

// peek returns the token n places after the current one.
func (s *scanner) peek(n int) token {
	for s.text = bytes.Clone(s.text); len(s.ahead) < n; {
		var t token
		s.scan(&t)
		t.text = bytes.Clone(t.text)
		s.ahead = append(s.ahead, t)
	}
	return s.ahead[n-1]
}

func (s *scanner) scan(t *token) {
	line, i := s.line, skipBlanks(s.line, s.pos)
	for i == len(line) || line[i] == '\\' && s.syntax == text.LP ||
		line[i] == '*' && s.syntax == text.OPB && (s.scanned == endToken || s.scanned == semicolonToken) {
		var more bool
		if line, more = s.lines.next(); !more {
			*t = token{at: text.Position{Line: max(s.lines.number, 1), Column: len(s.line) + 1}, first: true}
			s.pos = len(s.line)
			return
		}
		s.line, s.scanned, i = line, endToken, skipBlanks(line, 0)
	}
	t.at, t.first, t.cut = text.Position{Line: s.lines.number, Column: i + 1}, s.scanned == endToken, false
	kind, end := strayToken, i+1
	switch c := line[i]; {
	case c == '-' && end < len(line) && line[end] == '>':
		kind, end = arrowToken, i+2
	case c == '+' || c == '-':
		kind = signToken
	case c == '<' || c == '>' || c == '=':
		if kind = relationToken; end < len(line) && (line[end] == '=' || c == '=' && (line[end] == '<' || line[end] == '>')) {
			end++
		}
	case c == '*' && s.scanned == numberToken, c == '*' && s.syntax == text.OPB:
		kind = timesToken
	case s.syntax == text.OPB && c == ';':
		kind = semicolonToken
	case s.syntax == text.OPB && text.IsDigit(c):
		kind, end = numberToken, scanNumber(line, i)
	case s.syntax == text.OPB:
		if text.IsLetter(c) || c == '_' || c == '~' && end < len(line) && classes[line[end]]&opbName != 0 {
			kind, end = nameToken, t.scanName(line, i, opbName)
		}
	case c == '[' && skipEmptyBrackets(line, i) > i:
		t.kind, t.text, s.scanned, s.pos = numberToken, []byte("0"), numberToken, skipEmptyBrackets(line, i)
		return
	case classes[c]&lpName != 0 && c != ';' && c != ',' && c != '/' && c != '[' && c != ']':
		kind, end = nameToken, t.scanName(line, i, lpName)
	}
	if s.pos = end; kind == nameToken {
		switch colon := skipBlanks(line, end); {
		case colon+1 < len(line) && line[colon] == ':' && line[colon+1] == ':':
			kind, s.pos = setToken, colon+2
		case colon < len(line) && line[colon] == ':':
			kind, s.pos = labelToken, colon+1
		case s.syntax == text.OPB:
		case text.IsDigit(line[i]) || line[i] == '.' && i+1 < end && text.IsDigit(line[i+1]):
			kind, end = numberToken, scanNumber(line, i)
			s.pos = end
		case isInfinity(line[i:end]):
			kind = numberToken
		}
	} else if kind == strayToken {
		end, s.pos = len(line), len(line)
	}
	t.kind, t.text, s.scanned = kind, line[i:end], kind
}

// scanName returns the end of the name at line[start], whose other bytes are of the given class.
// A bracket that opens inside it and closes before the next blank may hold any other character.
func (t *token) scanName(line []byte, start int, class byte) int {
	end, seen := skipClass(line, start+1, class)
	if seen&opening == 0 || nesting(line[start]) != 0 || text.IsDigit(line[start]) {
		return end
	}
	i, depth := start+1, 0
	for ; i < min(len(line), start+maxBracketed) && line[i] > ' ' && line[i] != '\\' && (depth > 0 || classes[line[i]]&class != 0); i++ {
		if depth = max(depth+nesting(line[i]), 0); depth == 0 {
			end = max(end, i+1)
		}
	}
	t.cut = depth > 0 && i < len(line) && line[i] == '\\'
	end, _ = skipClass(line, end, class)
	return end
}

// skipClass returns the end of the bytes of a class from line[i] on, and all the classes that they have.
func skipClass(line []byte, i int, class byte) (end int, seen byte) {
	for ; i < len(line) && classes[line[i]]&class != 0; i++ {
		seen |= classes[line[i]]
	}
	return i, seen
}

// nesting returns 1 for an opening bracket, -1 for a closing one, and otherwise 0.
func nesting(c byte) int { return int(classes[c]&opening/opening) - int(classes[c]&closing/closing) }

// scanNumber returns the end of the number that starts at line[i]. An "e" with
// no digits after it starts a name instead.
func scanNumber(line []byte, i int) int {
	for i < len(line) && (text.IsDigit(line[i]) || line[i] == '.') {
		i++
	}
	if i == len(line) || line[i] != '/' && line[i]|0x20 != 'e' {
		return i
	}
	rest := line[i+1:]
	if line[i] != '/' {
		rest, _ = cutSign(rest)
	}
	if digits, rest := text.CutDigits(rest); len(digits) > 0 {
		return len(line) - len(rest)
	}
	return i
}

// skipEmptyBrackets steps over "[ ]" or "[ ] / 2", an empty quadratic part.
func skipEmptyBrackets(line []byte, start int) int {
	end, i := start, start
	for n, c := range []byte("[]/2") {
		if i = skipBlanks(line, i); i == len(line) || line[i] != c {
			break
		}
		if i++; n%2 == 1 {
			end = i
		}
	}
	return end
}

func skipBlanks(line []byte, i int) int {
	for i < len(line) && line[i] <= ' ' && text.IsBlank(line[i]) {
		i++
	}
	return i
}
