package smtlib

import (
	"bytes"

	"github.com/linproof/linproof/format/internal/text"
)

type tokenKind uint8

const (
	endToken    tokenKind = iota // of the input, or a failed read
	openToken                    // (
	closeToken                   // )
	wordToken                    // a simple symbol, a keyword or a number
	quotedToken                  // |symbol|
	stringToken                  // "text"
	strayToken                   // a control character
)

// wordBytes marks with w the ASCII bytes that continue a word; every other
// byte does too, and is marked h. That is more than SMT-LIB allows, but the rest have no other use.
const wordBytes = "................................" +
	".w.wwwww..wwwwwwwwwwwwwwwww.wwww" +
	"wwwwwwwwwwwwwwwwwwwwwwwwwwwwwwww" +
	"wwwwwwwwwwwwwwwwwwwwwwwwwwww.ww." +
	highBytes + highBytes + highBytes + highBytes

const highBytes = "hhhhhhhhhhhhhhhhhhhhhhhhhhhhhhhh"

// lexer splits SMT-LIB into tokens. The last one is buf[start:pos].
type lexer struct {
	text.Window
	start, pos int
	at         text.Position // of the last token
	line       int
	lineStart  int  // index in buf of the line's first byte; may be negative
	depth      int  // open parentheses
	inComment  bool // the input ended in a comment, which goes on if more comes
	held       int  // index in buf from which text must be kept, or -1
	doubts
}

func (l *lexer) text() []byte { return l.Buf[l.start:l.pos] }

// more reads further input, keeping the token that has been started.
func (l *lexer) more() bool {
	keep := l.start
	if l.held >= 0 {
		keep = l.held
	}
	dropped, more := l.Refill(keep)
	l.start -= dropped
	l.pos -= dropped
	l.lineStart -= dropped
	if l.held >= 0 {
		l.held -= dropped
	}
	return more
}

// hold starts to keep the text, from the last token on.
func (l *lexer) hold() { l.held = l.start }

// release returns the text kept since hold.
func (l *lexer) release() string {
	text := string(l.Buf[l.held:l.pos])
	l.held = -1
	return text
}

// next reads a token. It never reads past a parenthesis.
func (l *lexer) next() tokenKind {
	for {
		buf, i := l.Buf, l.pos
		for buf[i] == ' ' {
			i++
		}
		c := buf[i]
		l.start, l.pos = i, i+1
		l.at = text.Position{Line: l.line, Column: i - l.lineStart + 1}
		switch {
		case c == '(':
			l.depth++
			return openToken
		case c == ')':
			l.depth--
			return closeToken
		case wordBytes[c] != '.':
			for wordBytes[buf[i]] == 'w' {
				i++
			}
			if l.pos = i; i == l.End || buf[i] >= '|' {
				l.finishWord()
			}
			return wordToken
		case c == '\n':
			if l.line, l.lineStart = l.line+1, i+1; l.loneCR.Line != 0 {
				l.warnOfLoneCR()
			}
		case c == '\t' || c == '\r' || c == '\f':
		case c == ';':
			l.skipComment()
		case c == '|':
			return l.quotedSymbol()
		case c == '"':
			return l.stringLiteral()
		case i < l.End:
			return strayToken
		default:
			if l.pos = i; !l.more() {
				return endToken
			}
			if l.inComment {
				l.skipComment()
			}
		}
	}
}

func (l *lexer) finishWord() {
	for more := true; more; more = l.pos == l.End && l.more() {
		for wordBytes[l.Buf[l.pos]] != '.' {
			l.pos++
		}
	}
	l.vetWord()
}

// skipComment moves to the next line break, or to the end of the window.
func (l *lexer) skipComment() {
	l.pos += text.LineLength(l.Buf[l.pos:l.End])
	if l.inComment = l.pos == l.End; l.Buf[l.pos] == '\r' {
		l.noteCR()
	}
}

// delimited extends the token through the next closing byte.
func (l *lexer) delimited(closing byte, kind tokenKind) tokenKind {
	for {
		body, _, closed := bytes.Cut(l.Buf[l.pos:l.End], []byte{closing})
		if last := bytes.LastIndexByte(body, '\n'); last >= 0 {
			l.line += bytes.Count(body, []byte{'\n'})
			l.lineStart = l.pos + last + 1
		}
		if l.pos += len(body); closed {
			l.pos++
			return kind
		}
		if !l.more() {
			return endToken
		}
	}
}

// stringLiteral reads a string, in which "" stands for one quotation mark.
func (l *lexer) stringLiteral() tokenKind {
	for l.delimited('"', stringToken) == stringToken {
		if l.pos == l.End {
			l.more()
		}
		if l.Buf[l.pos-2] == '\\' {
			l.warn(l.at, "a backslash before a quotation mark is read as an ordinary character, though SMT-LIB 2.0 takes it as an escape")
		}
		if l.Buf[l.pos] != '"' {
			return stringToken
		}
		l.pos++
	}
	return endToken
}

// skipByteOrderMark steps over U+FEFF at the start of the input.
func (l *lexer) skipByteOrderMark() {
	for l.End < len(text.ByteOrderMark) && string(l.Buf[:l.End]) == text.ByteOrderMark[:l.End] && l.more() {
	}
	if bytes.HasPrefix(l.Buf[:l.End], []byte(text.ByteOrderMark)) {
		l.pos, l.lineStart = len(text.ByteOrderMark), len(text.ByteOrderMark)
	}
}

// isSymbol reports whether the last token, of this kind, is a symbol.
func (l *lexer) isSymbol(kind tokenKind) bool {
	c := l.Buf[l.start]
	return kind == quotedToken || kind == wordToken && !text.IsDigit(c) && c != ':' && c != '#'
}

func (l *lexer) isKeyword(kind tokenKind) bool { return kind == wordToken && l.Buf[l.start] == ':' }

// symbol returns the name that the last token, a symbol, spells.
func (l *lexer) symbol() []byte {
	if l.Buf[l.start] == '|' {
		return l.Buf[l.start+1 : l.pos-1]
	}
	return l.text()
}

// doubts is what the lexer finds that another solver, or a person, would cut into other tokens.
type doubts struct {
	file     string
	fatal    *text.Error // ends the script once its command has been read, even if that is a query
	warnings text.Warnings

	harmless  bool          // the words of this command change no assertion
	openQuote *text.Error   // about a typographic quotation mark that this command has yet to close
	loneCR    text.Position // ends a comment, and is not yet known to be in a file of LFs
}

// Warnings returns the places so far where another solver would read the script differently. A
// later call returns a longer list that starts with these.
func (r *Reader) Warnings() []*text.Error { return r.lex.warnings.List }

func (l *lexer) warn(at text.Position, pattern string, args ...any) {
	l.warnings.Add(l.file, at, pattern, args...)
}

func (l *lexer) stop(cause string, args ...any) {
	if l.fatal == nil {
		l.fatal = text.ErrorAt(l.file, l.at, cause, args...)
	}
}

// vetWord looks at a word that is not ASCII, or that a bar follows.
func (l *lexer) vetWord() {
	word := l.text()
	if l.Buf[l.pos] == '|' && word[len(word)-1] == '#' {
		l.stop("#| starts a comment for z3, but a symbol in SMT-LIB; write a comment with ';', or put a space after the #")
	}
	for c := range text.Lookalikes(word) {
		if c.Look == text.Unseen && !l.harmless {
			l.stop("%s", c.Refusal())
		}
		l.warn(l.at, "%v is read as part of the word %s", c, text.Mention(string(word)))
		if c.Look == text.Quote && l.harmless && l.openQuote == nil && c.Start == 0 {
			l.openQuote = text.ErrorAt(l.file, l.at, "%s", c.Refusal())
		} else if c.Look == text.Quote && c.End == len(word) {
			l.openQuote = nil
		}
	}
}

func (l *lexer) quotedSymbol() tokenKind {
	if l.delimited('|', quotedToken) == endToken {
		return endToken
	}
	if l.Buf[l.pos-2] == '\\' {
		l.stop(`this symbol ends at \| in SMT-LIB, but goes on for z3; delete the backslash, or write a string`)
	}
	if !l.harmless {
		for c := range text.Lookalikes(l.text()) {
			l.warn(l.at, "%v is read as part of the symbol %s", c, text.Mention(string(l.text())))
		}
	}
	return quotedToken
}

// noteCR looks past the CR that ends a comment, for text that is still comment where only LF ends one.
func (l *lexer) noteCR() {
	at := text.Position{Line: l.line, Column: l.pos - l.lineStart + 1}
	for l.start = l.pos; l.pos < l.End || l.more(); l.pos++ {
		switch c := l.Buf[l.pos]; {
		case c == ' ' || c == '\t' || c == '\r':
			continue
		case c != '\n' && c != ';' && l.loneCR.Line == 0:
			if l.loneCR = at; l.line > 1 {
				l.warnOfLoneCR()
			}
		}
		return
	}
}

func (l *lexer) warnOfLoneCR() {
	l.warn(l.loneCR, "the comment ends at this carriage return, though for z3 it goes on to the line feed")
	l.loneCR = text.Position{}
}
