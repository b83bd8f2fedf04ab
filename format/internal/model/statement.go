package model

import (
	"errors"
	"io"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// The tokens of LP and OPB.
const (
	labelToken lexer.TokenType = iota + 1 // a name and its colon; the value has no colon
	nameToken
	numberToken
	signToken
	timesToken
	relationToken
	freeToken
)

// statement holds the tokens of one statement of LP or OPB. It is the lexer
// that participle reads, which is how a file is parsed a statement at a time.
type statement struct {
	tokens []lexer.Token
	read   int
}

func (*statement) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Label": labelToken, "Name": nameToken, "Number": numberToken,
		"Sign": signToken, "Relation": relationToken, "Free": freeToken,
	}
}

func (s *statement) Lex(string, io.Reader) (lexer.Lexer, error) { return s, nil }

func (s *statement) Next() (lexer.Token, error) {
	if s.read == len(s.tokens) {
		last := s.tokens[s.read-1]
		last.Pos.Column += len(last.Value)
		return lexer.EOFToken(last.Pos), nil
	}
	s.read++
	return s.tokens[s.read-1], nil
}

func positionOf(t *lexer.Token) text.Position {
	return text.Position{Line: t.Pos.Line, Column: t.Pos.Column}
}

func newToken(kind lexer.TokenType, line string, number, start, end int) lexer.Token {
	return lexer.Token{Type: kind, Value: line[start:end], Pos: lexer.Position{Line: number, Column: start + 1}}
}

// grammar parses statements of one form. It is built when first used.
type grammar[G any] struct{ parser *participle.Parser[G] }

// parse reads all the tokens of s, which has some, and empties it. form says in
// an error what a statement looks like.
func (g *grammar[G]) parse(b *builder, s *statement, form string) (parsed *G, err error) {
	if g.parser == nil {
		if g.parser, err = participle.Build[G](participle.Lexer(s)); err != nil {
			return nil, err
		}
	}
	tokens, err := lexer.Upgrade(s)
	if err == nil {
		parsed, err = g.parser.ParseFromLexer(tokens)
	}
	if unexpected, ok := errors.AsType[*participle.UnexpectedTokenError](err); ok {
		found := "the statement ends too soon"
		if !unexpected.Unexpected.EOF() {
			found = "unexpected " + text.Mention(unexpected.Unexpected.Value)
		}
		err = b.fail(positionOf(&unexpected.Unexpected), "%s; expected %s", found, form)
	} else if err != nil {
		err = b.fail(positionOf(&s.tokens[0]), "expected %s", form)
	}
	s.tokens, s.read = s.tokens[:0], 0
	return parsed, err
}

// writtenSum is a sum, perhaps empty, with the syntax
//
//	{ Sign* ( Number [ "*"? Name ] | Name ) }
//
// It parses itself, because sums are nearly all of a file and participle's
// reflection is slow for each token.
type writtenSum struct{ summands []summand }

type summand struct {
	number, name     *lexer.Token // one may be nil
	signed, negative bool
}

func (s *summand) at() text.Position {
	if s.number != nil {
		return positionOf(s.number)
	}
	return positionOf(s.name)
}

// Parse implements participle.Parseable.
func (sum *writtenSum) Parse(tokens *lexer.PeekingLexer) error {
	for {
		var s summand
		for tokens.Peek().Type == signToken {
			s.signed, s.negative = true, s.negative != (tokens.Next().Value == "-")
		}
		needsName := s.signed
		if tokens.Peek().Type == numberToken {
			s.number = tokens.Next()
			if needsName = tokens.Peek().Type == timesToken; needsName {
				tokens.Next()
			}
		}
		switch {
		case tokens.Peek().Type == nameToken:
			s.name = tokens.Next()
		case needsName:
			return &participle.UnexpectedTokenError{Unexpected: *tokens.Peek()}
		case s.number == nil:
			return nil
		}
		sum.summands = append(sum.summands, s)
	}
}

// factor returns the signed number of a summand, which is 1 if none is written.
func (b *builder) factor(s *summand) (l limit, err error) {
	if l.value = number.Integer(1); s.number != nil {
		l, err = parseLimit(term.AccountOf(b.Terms), []byte(s.number.Value))
	}
	if l.at = s.at(); err != nil {
		return l, b.fail(l.at, "%v", err)
	}
	if s.negative {
		l = l.negated()
	}
	return l, nil
}

// relationOf returns OpLe, OpGe or OpEq for a relation token.
func relationOf(text string) term.Op {
	switch text {
	case "<", "<=", "=<":
		return term.OpLe
	case ">", ">=", "=>":
		return term.OpGe
	}
	return term.OpEq
}

// scanRelation returns the end of the relation that starts at line[i].
func scanRelation(line string, i int) int {
	switch line[i:min(i+2, len(line))] {
	case "<=", "=<", ">=", "=>", "==":
		return i + 2
	}
	return i + 1
}

func skipWhile(line string, i int, in func(byte) bool) int {
	for i < len(line) && in(line[i]) {
		i++
	}
	return i
}

// scanNumber returns the end of the number that starts at line[i]. An "e" with
// no digits after it starts a name instead.
func scanNumber(line string, i int) int {
	i = skipWhile(line, i, func(c byte) bool { return text.IsDigit(c) || c == '.' })
	if i == len(line) || line[i] != '/' && line[i]|0x20 != 'e' {
		return i
	}
	digits := i + 1
	if line[i] != '/' && digits < len(line) && (line[digits] == '+' || line[digits] == '-') {
		digits++
	}
	if end := skipWhile(line, digits, text.IsDigit); end > digits {
		return end
	}
	return i
}
