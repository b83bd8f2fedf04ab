package model

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// lpReader reads CPLEX's LP format.
type lpReader struct {
	parser
	layout
	section lpSection

	// These describe the statement that was last begun.
	relations    int
	labelled     bool
	constantLeft bool // no variable precedes the first relation
}

// writtenSum describes a sum that has been added to a row.
type writtenSum struct {
	constant                limit // at its first term
	terms, variables, plain int   // plain counts the variables that have no sign and no coefficient
}

func readLP(b *builder, lines *lineReader) error {
	r := &lpReader{}
	r.builder, r.lines, r.keywords, r.form = b, lines, r, "Minimize or Maximize"
	if r.next(); r.kind == labelToken {
		r.classify()
	}
	if r.kind == strayToken {
		r.unexpected()
	} else if r.kind != sectionToken || r.opens > lpConstraints {
		r.refuse(r.at, "not an LP model: expected %s, found %s", r.form, mention(r.text))
	}
	for r.kind != endToken && r.section != lpEnd {
		if r.kind == sectionToken {
			r.enter()
		} else {
			r.statement()
		}
	}
	if r.section != lpEnd {
		r.warn(lines.last(), "the file has no End, so it may be cut off")
	}
	r.settleLabel()
	if fault, ok := errors.AsType[*text.Error](r.err); ok {
		fault.Cause += r.hint()
	}
	return r.err
}

// hint guesses at the slip behind an error.
func (r *lpReader) hint() string {
	if names := r.columns.Len(); r.label.name != "" {
		return fmt.Sprintf("; if '%s:' on line %d is meant to start a section, delete its colon", r.label.name, r.label.at.Line)
	} else if names > 1 && r.section < lpConstraints && bytes.HasSuffix(r.columns.Name(uint32(names-1)), []byte(";")) {
		return "; " + lpSolveDialect
	}
	return ""
}

func (r *lpReader) statement() {
	r.relations, r.unclosed = 0, 0
	r.indented = r.first && r.at.Column > 1 || !r.first && r.indented
	switch r.section {
	case lpMinimize, lpMaximize:
		r.objective()
	case lpConstraints, lpCuts:
		r.constraint()
	case lpBounds:
		r.bound()
	case lpSOS:
		r.set()
	case lpNonlinear:
		r.refuse(r.at, "general and piecewise-linear constraints are not supported")
	default:
		r.listed()
	}
}

func (r *lpReader) objective() {
	r.form, r.rows[objectiveRow].line = "an objective such as 'cost: x + 2 y', and then Subject To", r.at.Line
	if r.kind == labelToken {
		r.readLabel()
	}
	constant, err := r.asCoefficient(r.sum(objectiveRow, false).constant)
	r.check(err)
	if r.constant, r.label = constant, (sectionLabel{}); r.kind == labelToken {
		r.noteLabel()
	}
	if r.kind != sectionToken && r.kind != endToken {
		r.unexpected()
	}
}

// endsRow reports whether the current token, which follows a whole term, starts another statement.
func (r *lpReader) endsRow(variables int) bool {
	if !r.first || r.relations == 0 {
		return false
	}
	// The sum in "1 <= x + y ..." may go on over several lines.
	inMiddle := r.constantLeft && r.relations == 1 && (r.kind == signToken || r.kind == nameToken && r.last == numberToken)
	if inMiddle && (!r.labelled || variables == 0) {
		r.warn(r.at, "this line is read as part of the constraint before it; a label would start a new one")
	}
	return !inMiddle
}

// sum adds the terms of a sum, which may be empty, to a row, negated if need be.
func (r *lpReader) sum(row uint32, negate bool) (s writtenSum) {
	for ; r.kind == signToken || r.kind == numberToken || r.kind == nameToken; s.terms++ {
		if s.terms > 0 && r.endsRow(s.variables) {
			break
		} else if s.terms > 0 && r.kind != signToken {
			r.refuse(r.at, "expected + or - before this term")
		} else if s.terms == 1 && s.variables == 0 {
			_, err := r.asCoefficient(s.constant)
			r.check(err)
		}
		signs, negative := r.signs()
		r.doubtExponent()
		at := r.at
		x, written := r.factor(negative != negate)
		needsName := !written || r.accept(timesToken)
		if r.kind == nameToken && (needsName || !r.endsRow(s.variables)) {
			if r.check(r.checkCoefficient(x, at)); signs == 0 && !written {
				s.plain++
			}
			s.variables++
			r.entries.add(matrixEntry{row, r.variable(r.text), x})
		} else if needsName {
			r.unexpected()
		} else {
			r.addConstant(&s, r.limitOf(x, at), negate)
		}
		if s.terms == 0 {
			s.constant.at = at
		}
	}
	return s
}

// addConstant adds a term to the constant of a sum. It may be infinite only if it stays alone.
func (r *lpReader) addConstant(s *writtenSum, l limit, negated bool) {
	if negated {
		l = l.negated()
	}
	if s.terms == 0 {
		s.constant = l
		return
	}
	x, err := r.asCoefficient(l)
	r.check(err)
	s.constant.value, err = r.addUp(s.constant.value, x, l.at)
	r.check(err)
}

// doubtExponent notes a term such as 2e1, which may be meant as 2 times the column e1.
func (r *lpReader) doubtExponent() {
	if r.kind != numberToken || r.relations > 0 || len(r.text) < len("2e1") {
		return
	}
	i := max(bytes.IndexByte(r.text, 'e'), bytes.IndexByte(r.text, 'E'))
	if i > 0 && r.peek(1).kind != nameToken && r.peek(1).kind != timesToken {
		name := r.text[i:scanName(r.text, i, lpName)]
		r.doubt(name, false, r.at, "%s is read as a number; write a blank before the column %s to mean that", mention(r.text), mention(name))
	}
}

func (r *lpReader) relation() term.Op {
	if r.kind != relationToken {
		r.unexpected()
		return term.OpEq
	}
	op := relationOf(r.text)
	r.relations++
	r.next()
	return op
}

func (r *lpReader) constraint() {
	r.form = "a constraint such as 'limit: x + 2 y <= 3'"
	name, line := "", r.at.Line
	if r.labelled = r.kind == labelToken; r.labelled {
		name = r.readLabel()
	}
	row := r.addRow(name, line)
	left, op, right, at := r.comparison(row)
	if r.kind == arrowToken {
		r.indicator(row, left, op, right)
		left, op, right, at = r.comparison(row)
	}
	switch {
	case r.kind == relationToken:
		onwardAt := r.at
		onward := r.relation()
		last := r.sum(row, true)
		if r.kind == arrowToken {
			r.refuse(onwardAt, "of indicator constraints, only the form 'b = 1 -> row' is supported")
		} else if op == term.OpEq || op != onward || left.variables+last.variables > 0 {
			r.refuse(onwardAt, "a range has a number at each end, and both its relations point the same way")
		}
		r.boundRow(row, right, converse(op), left, at)
		r.boundRow(row, right, op, last, onwardAt)
	case left.variables == 0 && left.terms > 0 && right.variables > 0:
		r.boundRow(row, right, converse(op), left, at)
	default:
		r.boundRow(row, left, op, right, at)
	}
	if r.kind == relationToken || !r.first && r.kind != labelToken && r.kind != sectionToken {
		r.unexpected()
	}
	r.weighLabel(&r.rows[row], left.plain+right.plain == 1 && left.terms+right.terms == 2 && left.variables+right.variables == 1)
}

// comparison reads two sums and the relation between them, which is at the returned position.
func (r *lpReader) comparison(row uint32) (left writtenSum, op term.Op, right writtenSum, at text.Position) {
	left = r.sum(row, false)
	at, r.constantLeft = r.at, left.variables == 0
	op = r.relation()
	return left, op, r.sum(row, left.variables > 0 || left.terms == 0), at
}

// boundRow states that a row, plus the constant of inner, has this relation to other.
func (r *lpReader) boundRow(row uint32, inner writtenSum, op term.Op, other writtenSum, at text.Position) {
	if other.terms == 0 && r.kind == strayToken {
		r.unexpected()
	} else if other.terms == 0 {
		r.refuse(at, "a number is missing beside this relation")
	} else if other.variables > 0 {
		r.warn(at, "there are variables on both sides; the right side is read to the end of its line")
	}
	constant, err := r.asCoefficient(inner.constant)
	r.check(err)
	r.relate(&r.rows[row].interval, op, r.asLimit(other.constant).plus(constant.Neg()))
}

func converse(op term.Op) term.Op {
	switch op {
	case term.OpLe:
		return term.OpGe
	case term.OpGe:
		return term.OpLe
	}
	return op
}
