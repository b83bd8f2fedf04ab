package model

import (
	"io"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

type lpObjective struct {
	Name string     `parser:"@Label?"`
	Sum  writtenSum `parser:"@@"`
}

// lpConstraint is a comparison of two sums, or a range.
type lpConstraint struct {
	Name     string      `parser:"@Label?"`
	First    writtenSum  `parser:"@@"`
	Relation lexer.Token `parser:"@Relation"`
	Second   writtenSum  `parser:"@@"`
	Onward   lexer.Token `parser:"( @Relation"`
	Third    writtenSum  `parser:"  @@ )?"`
}

type lpBound struct {
	LeftSign      string      `parser:"( @Sign?"`
	Left          lexer.Token `parser:"  @Number"`
	LeftRelation  string      `parser:"  @Relation )?"`
	Name          lexer.Token `parser:"@Name"`
	Free          bool        `parser:"( @Free"`
	RightRelation string      `parser:"| @Relation"`
	RightSign     string      `parser:"  @Sign?"`
	Right         lexer.Token `parser:"  @Number )?"`
}

// lpReader reads CPLEX's LP format. The format has no mark for the end of a
// statement, so the reader finds the ends, and the grammars read what is between.
type lpReader struct {
	*builder
	statement
	line     []lexer.Token
	section  lpSection
	skipping bool // text after End has been reported

	// These describe the statement so far.
	relations    int
	hasVariable  bool
	constantLeft bool // no variable precedes the first relation

	objectives  grammar[lpObjective]
	constraints grammar[lpConstraint]
	bounds      grammar[lpBound]
}

func readLP(b *builder, lines *lineReader) error {
	r := &lpReader{builder: b}
	for {
		line, err := lines.next()
		if err == io.EOF {
			break
		}
		if err == nil {
			err = r.readLine(string(line), lines.number)
		}
		if err != nil {
			return err
		}
	}
	if r.section == lpStart {
		return r.fail(lines.last(), "not an LP model: it has no Minimize or Maximize")
	}
	if r.section != lpEnd {
		r.warn(lines.last(), "the file has no End, so it may be cut off")
	}
	return r.endStatement()
}

func (r *lpReader) readLine(line string, number int) error {
	if r.section == lpEnd {
		if i := skipWhile(line, 0, text.IsBlank); i < len(line) && line[i] != '\\' && !r.skipping {
			r.warn(text.Position{Line: number, Column: i + 1}, "the text after End is not read")
			r.skipping = true
		}
		return nil
	}
	if err := r.scanLine(line, number); err != nil {
		return err
	}
	for i := 0; i < len(r.line); {
		var err error
		section, length := r.keyword(i)
		switch token := &r.line[i]; {
		case r.section == lpEnd:
			err = r.fail(positionOf(token), "unexpected %s after End", text.Mention(token.Value))
		case length > 0:
			if (r.section == lpGenerals || r.section == lpBinaries) && section != lpEnd && r.columns.Find([]byte(token.Value)) != 0 {
				r.warn(positionOf(token), "%s is read as a section; indent it to mean the variable", text.Mention(token.Value))
			}
			err = r.enter(section, positionOf(token))
		default:
			err = r.add(token, i == 0)
		}
		if err != nil {
			return err
		}
		i += max(length, 1)
	}
	return nil
}

func (r *lpReader) enter(section lpSection, at text.Position) error {
	if err := r.endStatement(); err != nil {
		return err
	}
	switch {
	case r.section == lpStart && section > lpConstraints:
		return r.fail(at, "not an LP model: it must start with Minimize or Maximize")
	case r.section != lpStart && section < lpConstraints:
		return r.fail(at, "a model has only one objective, and it comes first")
	case section == lpCuts:
		r.warn(at, "user cuts are read as ordinary rows")
	}
	r.section, r.Maximize = section, r.Maximize || section == lpMaximize
	return nil
}

// add takes the next token of the section.
func (r *lpReader) add(token *lexer.Token, startsLine bool) error {
	switch at := positionOf(token); r.section {
	case lpStart:
		return r.fail(at, "not an LP model: expected Minimize or Maximize, found %s", text.Mention(token.Value))
	case lpSemiContinuous:
		return r.fail(at, "semi-continuous variables are not supported")
	case lpSOS:
		return r.fail(at, "SOS constraints are not supported")
	case lpNonlinear:
		return r.fail(at, "general and piecewise-linear constraints are not supported")
	case lpGenerals, lpBinaries:
		if token.Type != nameToken {
			return r.fail(at, "expected the name of a variable, found %s", text.Mention(token.Value))
		}
		c := r.columns.Value(r.listedColumn([]byte(token.Value), at))
		c.integer, c.binary = true, c.binary || r.section == lpBinaries
		return nil
	case lpBounds:
		if r.hasVariable && r.relations == 0 && len(r.tokens) == 1 && isFree(token) {
			token.Type = freeToken
		}
	}
	if len(r.tokens) > 0 && r.endsBefore(token, startsLine) {
		if err := r.endStatement(); err != nil {
			return err
		}
	}
	r.tokens = append(r.tokens, *token)
	r.hasVariable = r.hasVariable || token.Type == nameToken
	if token.Type == relationToken {
		r.relations++
		r.constantLeft = r.constantLeft || !r.hasVariable
	}
	return nil
}

// endsBefore reports whether token starts a new statement.
func (r *lpReader) endsBefore(token *lexer.Token, startsLine bool) bool {
	last := r.tokens[len(r.tokens)-1].Type
	complete := r.relations > 0 && (last == nameToken || last == numberToken) && token.Type != relationToken
	switch r.section {
	case lpBounds:
		return last == freeToken || complete && r.hasVariable
	case lpConstraints, lpCuts:
		// The sum in "1 <= x + y ..." may go on over several lines.
		inMiddle := r.constantLeft && r.relations == 1 && (token.Type == signToken || token.Type == nameToken && last == numberToken)
		if complete && startsLine && inMiddle && (r.tokens[0].Type != labelToken || !r.hasVariable) {
			r.warn(positionOf(token), "this line is read as part of the constraint before it; a label would start a new one")
		}
		return token.Type == labelToken || complete && startsLine && !inMiddle
	}
	return false
}

func (r *lpReader) endStatement() error {
	if len(r.tokens) == 0 {
		return nil
	}
	r.relations, r.hasVariable, r.constantLeft = 0, false, false
	switch r.section {
	case lpMinimize, lpMaximize:
		return r.objective()
	case lpBounds:
		return r.bound()
	}
	return r.constraint()
}

func (r *lpReader) objective() error {
	r.rows[objectiveRow].line = r.tokens[0].Pos.Line
	s, err := r.objectives.parse(r.builder, &r.statement, "an objective such as 'cost: x + 2 y', and then Subject To")
	if err != nil {
		return err
	}
	constant, _, err := r.addSum(objectiveRow, s.Sum, false)
	if err == nil {
		r.constant, err = r.asCoefficient(constant)
	}
	return err
}

// addSum adds the terms of a sum to a row, negated if need be. It returns the
// constant as written, and whether there was any variable.
func (r *lpReader) addSum(row uint32, sum writtenSum, negate bool) (constant limit, variables bool, err error) {
	for i := range sum.summands {
		s := &sum.summands[i]
		if i > 0 && !s.signed {
			return constant, false, r.fail(s.at(), "expected + or - before this term")
		}
		factor, err := r.factor(s)
		if err == nil && len(sum.summands) == 1 && s.name == nil {
			return factor, false, nil
		}
		var x number.Number
		if err == nil {
			x, err = r.asCoefficient(factor)
		}
		if err == nil && s.name == nil {
			constant.at = factor.at
			constant.value, err = r.addUp(constant.value, x, factor.at)
		}
		switch {
		case err != nil:
			return constant, false, err
		case s.name == nil:
			continue
		case negate:
			x = x.Neg()
		}
		variables = true
		r.addEntry(row, r.column([]byte(s.name.Value), positionOf(s.name)), x)
	}
	return constant, variables, nil
}

func (r *lpReader) constraint() error {
	line := r.tokens[0].Pos.Line
	s, err := r.constraints.parse(r.builder, &r.statement, "a constraint such as 'limit: x + 2 y <= 3'")
	if err != nil {
		return err
	}
	row, relation := r.addRow(s.Name, line), relationOf(s.Relation.Value)
	if s.Onward.Type == relationToken {
		if relation == term.OpEq || relation != relationOf(s.Onward.Value) || s.First.hasVariable() || s.Third.hasVariable() {
			return r.fail(positionOf(&s.Onward), "a range has a number at each end, and both its relations point the same way")
		}
		inner, _, err := r.addSum(row, s.Second, false)
		if err == nil {
			err = r.boundRow(row, inner, converse(relation), s.First, &s.Relation)
		}
		if err != nil {
			return err
		}
		return r.boundRow(row, inner, relation, s.Third, &s.Onward)
	}
	if !s.First.hasVariable() && s.Second.hasVariable() && len(s.First.summands) > 0 {
		s.First, s.Second, relation = s.Second, s.First, converse(relation)
	}
	left, _, err := r.addSum(row, s.First, false)
	if err != nil {
		return err
	}
	return r.boundRow(row, left, relation, s.Second, &s.Relation)
}

// boundRow states that a row, plus the constant inner, has this relation to other.
func (r *lpReader) boundRow(row uint32, inner limit, relation term.Op, other writtenSum, token *lexer.Token) error {
	if len(other.summands) == 0 {
		return r.fail(positionOf(token), "a number is missing beside %s", text.Mention(token.Value))
	}
	side, variables, err := r.addSum(row, other, true)
	if err != nil {
		return err
	}
	if variables {
		r.warn(positionOf(token), "there are variables on both sides; the right side is read to the end of its line")
	}
	constant, err := r.asCoefficient(inner)
	side.at = other.summands[0].at()
	r.relate(&r.rows[row].interval, relation, r.asLimit(side).plus(constant.Neg()))
	return err
}

func (sum writtenSum) hasVariable() bool {
	for _, s := range sum.summands {
		if s.name != nil {
			return true
		}
	}
	return false
}

func converse(relation term.Op) term.Op {
	switch relation {
	case term.OpLe:
		return term.OpGe
	case term.OpGe:
		return term.OpLe
	}
	return relation
}

func (r *lpReader) bound() error {
	const form = "a bound such as '0 <= x <= 5', 'x >= -inf' or 'x free'"
	s, err := r.bounds.parse(r.builder, &r.statement, form)
	if err != nil {
		return err
	}
	at, left, right := positionOf(&s.Name), s.LeftRelation != "", s.RightRelation != ""
	relation := relationOf(s.LeftRelation)
	if !left && !right && !s.Free || left && right && (relation == term.OpEq || relation != relationOf(s.RightRelation)) {
		return r.fail(at, "expected %s", form)
	}
	c := r.columns.Value(r.column([]byte(s.Name.Value), at))
	if s.Free {
		r.restate(&c.lower, limit{infinite: -1, at: at})
		r.restate(&c.upper, limit{infinite: 1, at: at})
	}
	if left {
		err = r.boundColumn(c, converse(relation), s.LeftSign, &s.Left)
	}
	if right && err == nil {
		err = r.boundColumn(c, relationOf(s.RightRelation), s.RightSign, &s.Right)
	}
	return err
}

func (r *lpReader) boundColumn(c *columnDraft, relation term.Op, sign string, number *lexer.Token) error {
	l, err := r.factor(&summand{number: number, negative: sign == "-"})
	if err == nil {
		r.relate(&c.interval, relation, r.asLimit(l))
	}
	return err
}
