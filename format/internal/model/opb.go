package model

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

type opbReader struct {
	parser
	hasObjective bool
}

func readOPB(b *builder, lines *lineReader) error {
	r := &opbReader{}
	r.builder, r.lines, r.form = b, lines, "'min: +1 x1 ;' or a constraint such as '+1 x1 +2 ~x2 >= 1 ;'"
	r.line, _ = lines.next() // a failure comes again
	promised := promisedConstraints(r.line)
	for r.next(); r.kind != endToken; {
		if !r.accept(semicolonToken) {
			r.statement()
		}
	}
	switch rows := len(b.rows) - 1; {
	case rows == 0 && !r.hasObjective && promised != 0:
		r.refuse(lines.last(), "not an OPB model: it has no objective and no constraint")
	case promised >= 0 && promised != rows:
		b.warn(text.Position{Line: 1, Column: 1}, "the header counts %d constraints, but the file has %d", promised, rows)
	}
	return r.err
}

// promisedConstraints returns the count in a header comment, or -1.
func promisedConstraints(line []byte) int {
	_, rest, _ := bytes.Cut(line, []byte("#constraint="))
	digits, _ := text.CutDigits(bytes.TrimSpace(rest))
	if n, err := strconv.Atoi(string(digits)); err == nil {
		return n
	}
	return -1
}

func (r *opbReader) statement() {
	start := r.at
	if r.unclosed = 0; r.kind == labelToken {
		r.objective()
	} else {
		r.constraint()
	}
	if r.kind != semicolonToken && (r.first || r.kind == relationToken && r.at.Line > start.Line) {
		r.refuse(start, "this statement has no ';' at its end; OPB without semicolons is not read, so end each statement with one")
	} else if r.kind != semicolonToken {
		r.unexpected()
	}
}

func (r *opbReader) objective() {
	switch word := strings.ToLower(string(r.text)); {
	case word == "soft":
		r.refuse(r.at, "soft constraints are not supported")
	case word != "min" && word != "max":
		r.refuse(r.at, "expected 'min:' or 'max:', found %s", text.Mention(string(r.text)+":"))
	case r.hasObjective:
		r.refuse(r.at, "a model has only one objective")
	default:
		r.hasObjective, r.Maximize = true, word == "max"
	}
	r.next()
	r.constant, _ = r.sum(objectiveRow)
}

func (r *opbReader) constraint() {
	row := r.addRow("", r.at.Line)
	constant, whole := r.sum(row)
	if r.kind != relationToken {
		r.unexpected()
		return
	}
	op, at, strict := relationOf(r.text), r.at, len(r.text) == 1 && r.text[0] != '='
	r.next()
	degree := r.signedNumber().plus(constant.Neg())
	switch one := number.Integer(1); {
	case !strict:
	case !whole:
		r.refuse(at, "a strict relation needs whole coefficients")
	case op == term.OpGe:
		degree.value = degree.value.Floor().Add(one)
	default:
		degree.value = degree.value.Ceil().Sub(one)
	}
	if r.relate(&r.rows[row].interval, op, degree); strict {
		r.extend(at, "a strict relation")
	}
}

// sum adds the terms of a row. It returns its constant, since ~x is 1 - x, and whether every
// coefficient is whole.
func (r *opbReader) sum(row uint32) (constant number.Number, whole bool) {
	whole = true
	for first := true; r.kind == signToken || r.kind == numberToken || r.kind == nameToken; first = false {
		if !first && r.kind == nameToken {
			r.refuse(r.at, "nonlinear term: products of variables are not supported")
		}
		_, negative := r.signs()
		at := r.at
		x, written := r.factor(negative)
		needsName := !written || r.accept(timesToken)
		named := r.kind == nameToken
		if !named && (needsName || r.kind == strayToken) {
			r.unexpected()
		} else if !named && row != objectiveRow {
			r.refuse(at, "expected a variable after this number")
		}
		if r.err != nil {
			break
		}
		name, value := r.text, term.ValueOf(r.Terms, x)
		if whole = whole && value.IsInt(); !named || name[0] == '~' {
			var err error
			constant, err = r.addUp(constant, value, at)
			r.check(err)
			x, name = r.Terms.Number(value.Neg()), bytes.TrimPrefix(name, []byte("~"))
		}
		if named {
			column := r.variable(name)
			draft := r.columns.Value(column)
			draft.integer, draft.binary = true, true
			r.entries.add(matrixEntry{row, column, x})
		}
	}
	return constant, whole
}
