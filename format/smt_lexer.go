package format

import "bytes"

type smtToken uint8

const (
	smtEnd    smtToken = iota // of the input, or a failed read
	smtOpen                   // (
	smtClose                  // )
	smtWord                   // a simple symbol, a keyword or a number
	smtQuoted                 // |symbol|
	smtString                 // "text"
	smtStray                  // a control character
)

// wordBytes marks with w the ASCII bytes that continue a word; every other
// byte does too. That is more than SMT-LIB allows, but the rest have no other use.
const wordBytes = "................................" +
	".w.wwwww..wwwwwwwwwwwwwwwww.wwww" +
	"wwwwwwwwwwwwwwwwwwwwwwwwwwwwwwww" +
	"wwwwwwwwwwwwwwwwwwwwwwwwwwww.ww." +
	highBytes + highBytes + highBytes + highBytes

const highBytes = "wwwwwwwwwwwwwwwwwwwwwwwwwwwwwwww"

// smtLexer splits SMT-LIB into tokens. The last one is buf[start:pos].
type smtLexer struct {
	window
	start, pos int
	at         Position // of the last token
	line       int
	lineStart  int  // index in buf of the line's first byte; may be negative
	depth      int  // open parentheses
	inComment  bool // the input ended in a comment, which goes on if more comes
	held       int  // index in buf from which text must be kept, or -1
}

func (l *smtLexer) text() []byte { return l.buf[l.start:l.pos] }

// more reads further input, keeping the token that has been started.
func (l *smtLexer) more() bool {
	keep := l.start
	if l.held >= 0 {
		keep = l.held
	}
	dropped, more := l.refill(keep)
	l.start -= dropped
	l.pos -= dropped
	l.lineStart -= dropped
	if l.held >= 0 {
		l.held -= dropped
	}
	return more
}

// hold starts to keep the text, from the last token on.
func (l *smtLexer) hold() { l.held = l.start }

// release returns the text kept since hold.
func (l *smtLexer) release() string {
	text := string(l.buf[l.held:l.pos])
	l.held = -1
	return text
}

// next reads a token. It never reads past a parenthesis.
func (l *smtLexer) next() smtToken {
	for {
		buf, i := l.buf, l.pos
		for buf[i] == ' ' {
			i++
		}
		c := buf[i]
		l.start, l.pos = i, i+1
		l.at = Position{l.line, i - l.lineStart + 1}
		switch {
		case c == '(':
			l.depth++
			return smtOpen
		case c == ')':
			l.depth--
			return smtClose
		case wordBytes[c] == 'w':
			for i++; wordBytes[buf[i]] == 'w'; {
				i++
			}
			if l.pos = i; i == l.end {
				l.finishWord()
			}
			return smtWord
		case c == '\n':
			l.line, l.lineStart = l.line+1, i+1
		case c == '\t' || c == '\r' || c == '\f':
		case c == ';':
			l.skipComment()
		case c == '|':
			return l.delimited('|', smtQuoted)
		case c == '"':
			return l.stringLiteral()
		case i < l.end:
			return smtStray
		default:
			if l.pos = i; !l.more() {
				return smtEnd
			}
			if l.inComment {
				l.skipComment()
			}
		}
	}
}

func (l *smtLexer) finishWord() {
	for l.pos == l.end && l.more() {
		for wordBytes[l.buf[l.pos]] == 'w' {
			l.pos++
		}
	}
}

// skipComment moves to the next line break, or to the end of the window.
func (l *smtLexer) skipComment() {
	l.pos += lineLength(l.buf[l.pos:l.end])
	l.inComment = l.pos == l.end
}

// delimited extends the token through the next closing byte.
func (l *smtLexer) delimited(closing byte, kind smtToken) smtToken {
	for {
		body, _, closed := bytes.Cut(l.buf[l.pos:l.end], []byte{closing})
		if last := bytes.LastIndexByte(body, '\n'); last >= 0 {
			l.line += bytes.Count(body, []byte{'\n'})
			l.lineStart = l.pos + last + 1
		}
		if l.pos += len(body); closed {
			l.pos++
			return kind
		}
		if !l.more() {
			return smtEnd
		}
	}
}

// stringLiteral reads a string, in which "" stands for one quotation mark.
func (l *smtLexer) stringLiteral() smtToken {
	for l.delimited('"', smtString) == smtString {
		if l.pos == l.end {
			l.more()
		}
		if l.buf[l.pos] != '"' {
			return smtString
		}
		l.pos++
	}
	return smtEnd
}

// skipByteOrderMark steps over U+FEFF at the start of the input.
func (l *smtLexer) skipByteOrderMark() {
	for l.end < len(byteOrderMark) && string(l.buf[:l.end]) == byteOrderMark[:l.end] && l.more() {
	}
	if bytes.HasPrefix(l.buf[:l.end], []byte(byteOrderMark)) {
		l.pos, l.lineStart = len(byteOrderMark), len(byteOrderMark)
	}
}

// isSymbol reports whether the last token, of this kind, is a symbol.
func (l *smtLexer) isSymbol(kind smtToken) bool {
	c := l.buf[l.start]
	return kind == smtQuoted || kind == smtWord && !isDigit(c) && c != ':' && c != '#'
}

func (l *smtLexer) isKeyword(kind smtToken) bool { return kind == smtWord && l.buf[l.start] == ':' }

// symbol returns the name that the last token, a symbol, spells.
func (l *smtLexer) symbol() []byte {
	if l.buf[l.start] == '|' {
		return l.buf[l.start+1 : l.pos-1]
	}
	return l.text()
}
