package model

import (
	"bytes"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/term"
)

func (r *lpReader) bound() {
	r.form = "a bound such as '0 <= x <= 5', 'x >= -inf' or 'x free'"
	var left limit
	var before term.Op
	if r.kind != nameToken {
		left = r.signedNumber()
		before = r.relation()
	}
	if r.kind != nameToken {
		r.unexpected()
		return
	}
	at := r.at
	c := r.columns.Value(r.variable(r.text))
	if before != 0 {
		r.relate(&c.interval, converse(before), r.asLimit(left))
	}
	if before == 0 && isFree(r.token) {
		r.restate(&c.lower, limit{infinite: -1, at: at})
		r.restate(&c.upper, limit{infinite: 1, at: at})
		r.next()
	} else if before == 0 || r.kind == relationToken {
		after := r.relation()
		if before != 0 && (before != after || after == term.OpEq) {
			r.refuse(at, "expected %s", r.form)
		}
		r.relate(&c.interval, after, r.asLimit(r.signedNumber()))
	}
}

// listed reads a name in a list of general, binary or semi-continuous columns.
func (r *lpReader) listed() {
	if r.form = "the name of a variable"; r.kind != nameToken {
		r.unexpected()
		return
	}
	if r.columns.Find(r.text) == 0 {
		r.warn(r.at, unusedColumn, mention(r.text))
		if i := bytes.IndexAny(r.text, ",;"); i > 0 {
			r.doubt(r.text[:i], true, r.at, "%s may be one name, or list the column %s; separate names by blanks alone", mention(r.text), mention(r.text[:i]))
		}
	}
	at, section := r.at, r.section
	if c := r.columns.Value(r.variable(r.text)); section == lpSemiContinuous {
		c.semiLine = at.Line
	} else {
		c.integer, c.binary = true, c.binary || section == lpBinaries
	}
}

// indicator takes what has been read of a row as its guard, and passes the arrow.
func (r *lpReader) indicator(row uint32, left writtenSum, op term.Op, right writtenSum) {
	value := right.constant.value
	if left.plain != 1 || left.terms != 1 || op != term.OpEq || right.terms != 1 || right.variables > 0 ||
		right.constant.infinite != 0 || !value.IsZero() && !value.Equal(number.Integer(1)) {
		r.refuse(r.at, "an indicator constraint starts with 'b = 0 ->' or 'b = 1 ->'")
		return
	}
	r.guards[row], r.relations = guard{r.entries.pop().column, !value.IsZero(), r.at}, 0
	r.next()
}

// set reads a special ordered set.
func (r *lpReader) set() {
	r.form = "a set such as 'choice: S1:: x:1 y:2'"
	name, at := "", r.at
	if r.kind == labelToken {
		name = r.readLabel()
	}
	kind, ok := setKindOf(r.text)
	if !ok || !r.accept(setToken) {
		r.unexpected()
	}
	r.addSet(name, kind, at)
	for r.kind == labelToken && r.peek(1).kind != setToken {
		if r.columns.Find(r.text) == 0 {
			r.warn(r.at, unusedColumn, mention(r.text))
		}
		r.addMember(r.variable(r.text), r.signedNumber())
	}
}
