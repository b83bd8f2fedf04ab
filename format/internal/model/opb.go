package model

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

type opbReader struct {
	parser
	hasObjective bool
}

func readOPB(b *builder) error {
	r := &opbReader{}
	r.builder, r.form = b, "'min: +1 x1 ;' or a constraint such as '+1 x1 +2 ~x2 >= 1 ;'"
	err := text.Catch(r.read)
	return annotate(err, r.text, "")
}

func (r *opbReader) read() {
	r.line, _ = r.lines.next()
	_, header, _ := bytes.Cut(r.line, []byte("#constraint="))
	digits, _ := text.CutDigits(bytes.TrimSpace(header))
	promised, err := strconv.Atoi(string(digits))
	for r.next(); r.kind != endToken; {
		if !r.accept(semicolonToken) {
			r.statement()
		}
	}
	if rows := len(r.rows) - 1; rows == 0 && !r.hasObjective && (err != nil || promised != 0) {
		r.refuse(lineStart(r.lines.number), "not an OPB model: it has no objective and no constraint")
	} else if err == nil && promised != rows {
		r.warn(lineStart(1), "the header counts %d constraints, but the file has %d", promised, rows)
	}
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
	}
	r.expect(semicolonToken)
}

func (r *opbReader) objective() {
	switch word := strings.ToLowerSpecial(ascii, string(r.text)); {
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
	at, strict := r.at, len(r.text) == 1 && r.text[0] != '='
	op, degree := r.relation(), r.plus(r.signedNumber(), constant.Neg())
	if strict && !whole {
		r.refuse(at, "a strict relation needs whole coefficients")
	} else if strict {
		r.extend(at, "a strict relation")
		x, one := r.value(degree), number.Integer(1)
		degree.x = r.Terms.Number(map[term.Op]number.Number{term.OpGe: x.Floor().Add(one), term.OpLe: x.Ceil().Sub(one)}[op])
	}
	r.relate(&r.rows[row].interval, op, degree)
}

// sum adds the terms of a row. It returns its constant, since ~x is 1 - x, and whether every coefficient is whole.
func (r *opbReader) sum(row uint32) (constant number.Number, whole bool) {
	whole = true
	for first := true; r.kind == signToken || r.kind == numberToken || r.kind == nameToken; first = false {
		if !first && r.kind == nameToken {
			r.refuse(r.at, "nonlinear term: products of variables are not supported")
		}
		_, negative := r.signs()
		factor, written := r.factor(negative)
		if !written || r.accept(timesToken) || r.kind == strayToken {
			r.expect(nameToken)
		} else if r.kind != nameToken && row != objectiveRow {
			r.refuse(factor.at(), "expected a variable after this number")
		}
		name := r.text
		if whole = whole && r.Terms.Sort(factor.x) == term.Int; r.kind != nameToken || name[0] == '~' {
			constant, factor, name = r.addUp(constant, r.value(factor), factor.at()), r.negated(factor), bytes.TrimPrefix(name, []byte("~"))
		}
		if r.kind == nameToken {
			column := r.variable(name)
			draft := r.columns.Value(column)
			draft.integer, draft.binary, r.entries = true, true, table.Push(r.entries, matrixEntry{row, column, factor.x})
		}
	}
	return constant, whole
}
