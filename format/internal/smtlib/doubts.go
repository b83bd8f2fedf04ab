package smtlib

import "github.com/linproof/linproof/format/internal/text"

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
