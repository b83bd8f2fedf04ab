package model

import (
	"io"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/text"
)

// opbStatement is what precedes a semicolon.
type opbStatement struct {
	Objective lexer.Token `parser:"( @Label"`
	Cost      writtenSum  `parser:"  @@"`
	Sum       writtenSum  `parser:"| @@"`
	Relation  lexer.Token `parser:"  @Relation"`
	Sign      string      `parser:"  @Sign?"`
	Degree    lexer.Token `parser:"  @Number )"`
}

type opbReader struct {
	*builder
	statement
	grammar      grammar[opbStatement]
	hasObjective bool
}

func readOPB(b *builder, lines *lineReader) error {
	r := &opbReader{builder: b}
	promised := -1
	for {
		line, err := lines.next()
		if err == io.EOF {
			break
		}
		if err == nil {
			err = r.scan(string(line), lines.number)
		}
		if err != nil {
			return err
		}
		if lines.number == 1 {
			promised = promisedConstraints(string(line))
		}
	}
	switch rows := len(b.rows) - 1; {
	case len(r.tokens) > 0:
		return b.fail(positionOf(&r.tokens[0]), "this statement has no ';' at its end")
	case rows == 0 && !r.hasObjective && promised != 0:
		return b.fail(lines.last(), "not an OPB model: it has no objective and no constraint")
	case promised >= 0 && promised != rows:
		b.warn(text.Position{Line: 1, Column: 1}, "the header counts %d constraints, but the file has %d", promised, rows)
	}
	return nil
}

// promisedConstraints returns the count in a header comment, or -1.
func promisedConstraints(line string) int {
	_, rest, _ := strings.Cut(line, "#constraint=")
	digits, _ := text.CutDigits([]byte(strings.TrimSpace(rest)))
	if n, err := strconv.Atoi(string(digits)); err == nil {
		return n
	}
	return -1
}

func isOPBName(c byte) bool {
	return text.IsLetter(c) || text.IsDigit(c) || c >= 0x80 || strings.IndexByte("_[]{}^.,()#@$", c) >= 0
}

// scan adds the tokens of a line, and reads each statement that ends in it.
func (r *opbReader) scan(line string, number int) error {
	for i := skipWhile(line, 0, text.IsBlank); i < len(line); i = skipWhile(line, i, text.IsBlank) {
		start, kind := i, nameToken
		switch c := line[i]; {
		case c == '*' && (len(r.tokens) == 0 || i == skipWhile(line, 0, text.IsBlank)):
			return nil
		case c == ';':
			if i++; len(r.tokens) > 0 {
				if err := r.endStatement(); err != nil {
					return err
				}
			}
			continue
		case c == '*':
			kind, i = timesToken, i+1
		case c == '+' || c == '-':
			kind, i = signToken, i+1
		case c == '<' || c == '>' || c == '=':
			kind, i = relationToken, scanRelation(line, i)
		case text.IsDigit(c):
			kind, i = numberToken, scanNumber(line, i)
		case text.IsLetter(c) || c == '_' || c == '~' && i+1 < len(line) && isOPBName(line[i+1]):
			i = skipWhile(line, i+1, isOPBName)
		case c == '[':
			return r.fail(text.Position{Line: number, Column: i + 1}, "soft constraints are not supported")
		default:
			return r.fail(text.Position{Line: number, Column: i + 1}, "unexpected %s in an OPB file", text.Mention(line[i:i+1]))
		}
		token := newToken(kind, line, number, start, i)
		if colon := skipWhile(line, i, text.IsBlank); kind == nameToken && colon < len(line) && line[colon] == ':' {
			token.Type, i = labelToken, colon+1
		}
		r.tokens = append(r.tokens, token)
	}
	return nil
}

func (r *opbReader) endStatement() error {
	line := r.tokens[0].Pos.Line
	s, err := r.grammar.parse(r.builder, &r.statement, "'min: +1 x1 ;' or a constraint such as '+1 x1 +2 ~x2 >= 1 ;'")
	if err != nil {
		return err
	}
	if s.Objective.Type == labelToken {
		return r.objective(s)
	}
	if s.Relation.Value == "<" || s.Relation.Value == ">" {
		return r.fail(positionOf(&s.Relation), "the relation must be >=, <= or =")
	}
	row := r.addRow("", line)
	constant, err := r.addSum(row, s.Sum)
	if err != nil {
		return err
	}
	degree, err := r.factor(&summand{number: &s.Degree, negative: s.Sign == "-"})
	r.relate(&r.rows[row].interval, relationOf(s.Relation.Value), degree.plus(constant.Neg()))
	return err
}

func (r *opbReader) objective(s *opbStatement) (err error) {
	switch word, at := strings.ToLower(s.Objective.Value), positionOf(&s.Objective); {
	case word == "soft":
		return r.fail(at, "soft constraints are not supported")
	case word != "min" && word != "max":
		return r.fail(at, "expected 'min:' or 'max:', found %s", text.Mention(s.Objective.Value+":"))
	case r.hasObjective:
		return r.fail(at, "a model has only one objective")
	default:
		r.hasObjective, r.Maximize = true, word == "max"
	}
	r.constant, err = r.addSum(objectiveRow, s.Cost)
	return err
}

// addSum adds the terms of a row, and returns its constant: ~x is 1 - x.
func (r *opbReader) addSum(row uint32, sum writtenSum) (constant number.Number, err error) {
	for i := range sum.summands {
		s := &sum.summands[i]
		if i > 0 && !s.signed && s.number == nil {
			return constant, r.fail(s.at(), "nonlinear term: products of variables are not supported")
		}
		factor, err := r.factor(s)
		if err != nil {
			return constant, err
		}
		if s.name == nil && row != objectiveRow {
			return constant, r.fail(s.at(), "expected a variable after this number")
		}
		if s.name == nil || s.name.Value[0] == '~' {
			if constant, err = r.addUp(constant, factor.value, factor.at); err != nil {
				return constant, err
			}
			factor = factor.negated()
		}
		if s.name == nil {
			continue
		}
		name := strings.TrimPrefix(s.name.Value, "~")
		column := r.column([]byte(name), positionOf(s.name))
		draft := r.columns.Value(column)
		draft.integer, draft.binary = true, true
		r.addEntry(row, column, factor.value)
	}
	return constant, nil
}
