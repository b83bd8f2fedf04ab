package model

import (
	"bytes"
	"fmt"

	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// lpReader reads CPLEX's LP format.
type lpReader struct {
	parser
	layout
	section      lpSection
	labelled     bool // the last constraint is
	constantLeft bool // no variable precedes its first relation
}

// writtenSum describes a sum that has been added to a row.
type writtenSum struct {
	constant                limit // at its first term
	terms, variables, plain int   // plain counts the variables that have no sign and no coefficient
}

func readLP(b *builder) error {
	r := &lpReader{}
	r.builder, r.keywords = b, r
	err := text.Catch(r.read)
	hint, last := "", b.columns.Name(uint32(b.columns.Len()-1))
	if r.label.name != "" {
		hint = fmt.Sprintf("; if '%s:' on line %d is meant to start a section, delete its colon", r.label.name, r.label.at.Line)
	} else if r.section < lpConstraints && bytes.HasSuffix(last, []byte(";")) {
		hint = "; " + lpSolveDialect
	}
	return annotate(err, r.text, hint)
}

func (r *lpReader) read() {
	if r.next(); r.kind == labelToken {
		r.classify()
	}
	if r.form = "Minimize or Maximize"; r.kind == strayToken {
		r.expect(sectionToken)
	} else if r.kind != sectionToken || r.opens > lpConstraints {
		r.refuse(r.at, "not an LP model: expected %s, found %s", r.form, mention(r.text))
	}
	for r.kind != endToken && r.section != lpEnd {
		if r.kind == sectionToken {
			r.enter()
			continue
		}
		r.relations, r.unclosed, r.settled, r.indented = 0, 0, r.columns.Len(), r.first && r.at.Column > 1 || !r.first && r.indented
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
	if r.label.bounds && r.label.loosening && !r.hasBounds {
		r.refuse(r.label.at, "what follows '%s:' may be rows or bounds; to mean rows, choose another label", r.label.name)
	} else if r.section != lpEnd {
		r.warn(lineStart(r.lines.number), "the file has no End, so it may be cut off")
	}
}

func (r *lpReader) objective() {
	r.form, r.rows[objectiveRow].line = "an objective such as 'cost: x + 2 y', and then Subject To", r.at.Line
	r.readLabel()
	r.constant, r.label = r.asCoefficient(r.sum(objectiveRow, false).constant), sectionLabel{}
	if r.noteLabel(); r.kind != endToken {
		r.expect(sectionToken)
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
	for ; (r.kind == signToken || r.kind == numberToken || r.kind == nameToken) && (s.terms == 0 || !r.endsRow(s.variables)); s.terms++ {
		if s.terms > 0 && r.kind != signToken {
			r.refuse(r.at, "expected + or - before this term")
		} else if s.terms == 1 {
			r.asCoefficient(s.constant) // which may be infinite only if it stays alone
		}
		signs, negative := r.signs()
		factor, written := r.factor(negative != negate)
		if s.terms == 0 {
			s.constant = r.readNumber(unwritten[1:2], false, factor.at())
		}
		if !written || r.accept(timesToken) || r.kind == nameToken && !r.endsRow(s.variables) {
			r.expect(nameToken)
			if r.asCoefficient(factor); signs == 0 && !written {
				s.plain++
			}
			s.variables++
			r.entries = table.Push(r.entries, matrixEntry{row, r.variable(r.text), factor.x})
			continue
		} else if negate {
			factor = r.negated(factor)
		}
		if s.terms > 0 {
			factor.x = r.Terms.Number(r.addUp(r.value(s.constant), r.asCoefficient(factor), factor.at()))
		}
		s.constant.x = factor.x
	}
	return s
}

func (r *lpReader) constraint() {
	r.form, r.labelled = "a constraint such as 'limit: x + 2 y <= 3'", r.kind == labelToken
	line := r.at.Line
	row := r.addRow(r.readLabel(), line)
	left, op, right, at := r.comparison(row)
	if r.kind == arrowToken { // so that was the guard
		if left.plain != 1 || left.terms != 1 || op != term.OpEq || right.terms != 1 || right.variables > 0 {
			r.refuse(r.at, "an indicator constraint starts with 'b = 0 ->' or 'b = 1 ->'")
		}
		last := len(r.entries) - 1
		r.guards[row], r.entries, r.relations = guard{r.entries[last].column, right.constant}, r.entries[:last], 0
		r.next()
		left, op, right, at = r.comparison(row)
	}
	switch onwardAt := r.at; {
	case r.kind == relationToken:
		onward, last := r.relation(), r.sum(row, true)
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
	if r.kind == relationToken || !r.first && r.kind != labelToken {
		r.expect(sectionToken)
	}
	// "Bounds:" stays in doubt for as long as every row from it on has the form of a bound.
	if !r.label.bounds || left.plain+right.plain != 1 || left.variables+right.variables != 1 || left.terms+right.terms != 2 {
		r.label = sectionLabel{}
	} else if r.isNegative(r.rows[row].lower) || r.isNegative(r.rows[row].upper) {
		r.label.loosening = true
	}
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
		r.expect(numberToken)
	} else if other.terms == 0 {
		r.refuse(at, "a number is missing beside this relation")
	} else if other.variables > 0 {
		r.warn(at, "there are variables on both sides; the right side is read to the end of its line")
	}
	r.relate(&r.rows[row].interval, op, r.plus(r.asBound(other.constant), r.asCoefficient(inner.constant).Neg()))
}

func converse(op term.Op) term.Op {
	return [...]term.Op{term.OpEq: term.OpEq, term.OpLe: term.OpGe, term.OpGe: term.OpLe}[op]
}

func (r *lpReader) bound() {
	r.form = "a bound such as '0 <= x <= 5', 'x >= -inf' or 'x free'"
	left, before := limit{}, term.Op(0)
	if r.kind != nameToken {
		left, before = r.signedNumber(), r.relation()
	}
	r.expect(nameToken)
	at := r.at
	c := r.columns.Value(r.variable(r.text))
	if before != 0 {
		r.relate(&c.interval, converse(before), r.asBound(left))
	}
	if before == 0 && isFree(r.token) {
		r.restate(&c.lower, limitAt(minusInfinity, at))
		r.restate(&c.upper, limitAt(plusInfinity, at))
		r.next()
	} else if before == 0 || r.kind == relationToken {
		after := r.relation()
		if before != 0 && (before != after || after == term.OpEq) {
			r.refuse(at, "expected %s", r.form)
		}
		r.relate(&c.interval, after, r.asBound(r.signedNumber()))
	}
}

// listed reads a name in a list of general, binary or semi-continuous columns.
func (r *lpReader) listed() {
	r.form = "the name of a variable"
	r.expect(nameToken)
	if i := bytes.IndexAny(r.text, ",;"); r.isUnused(r.text, r.at) && i > 0 {
		r.doubt(r.text[:i], true, r.at, "%s may be one name, or list the column %s; separate names by blanks alone", mention(r.text), mention(r.text[:i]))
	}
	line := r.at.Line
	if c := r.columns.Value(r.variable(r.text)); r.section == lpSemiContinuous {
		c.semiLine = line
	} else {
		c.integer, c.binary = true, c.binary || r.section == lpBinaries
	}
}

// set reads a special ordered set.
func (r *lpReader) set() {
	r.form = "a set such as 'choice: S1:: x:1 y:2'"
	at := r.at
	name := r.readLabel()
	r.expect(setToken)
	kind, ok := setKindOf(r.text)
	if !ok {
		r.refuse(r.at, "the type of a set is S1 or S2, not %s", mention(r.text))
	}
	r.addSet(name, kind, at)
	for r.next(); r.kind == labelToken && r.peek(1).kind != setToken; {
		r.isUnused(r.text, r.at)
		r.addMember(r.variable(r.text), r.signedNumber())
	}
}
