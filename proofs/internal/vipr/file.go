package vipr

import (
	"bufio"
	"maps"
	"slices"
	"strconv"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// A file writes VIPR constraints, and numbers them from 0.
type file struct {
	out   *bufio.Writer // which remembers a failed write
	model *format.Model
	count int
	line  []byte
}

// A constraint is what a derivation states: its sense is L or G.
type constraint struct {
	sense       byte
	bound       format.Number
	form        derivation.Form
	isObjective bool // in place of form
}

// multipliers holds a linear combination, by constraint index.
type multipliers map[int]format.Number

func (f *file) appendForm(out []byte, form derivation.Form) []byte {
	out = strconv.AppendInt(out, int64(len(form)), 10)
	for _, e := range form {
		out = strconv.AppendInt(append(out, ' '), int64(f.model.ColumnOf(e.Leaf)), 10)
		out = e.Coef.Append(append(out, ' '))
	}
	return out
}

func (f *file) start(name string, c constraint) []byte {
	out := append(c.bound.Append(append(append(f.line[:0], name...), ' ', c.sense, ' ')), ' ')
	if c.isObjective {
		return append(out, "OBJ"...)
	}
	return f.appendForm(out, c.form)
}

func (f *file) finish(out []byte) int {
	f.line = append(out, '\n')
	f.out.Write(f.line)
	f.count++
	return f.count - 1
}

// state writes a constraint of the problem.
func (f *file) state(name string, sense byte, bound format.Number, form derivation.Form) int {
	return f.finish(f.start(name, constraint{sense: sense, bound: bound, form: form}))
}

// derive writes a constraint with a reason whose arguments are indices.
func (f *file) derive(c constraint, reason string, indices ...int) int {
	out := f.startReason(c, reason)
	for _, index := range indices {
		out = strconv.AppendInt(append(out, ' '), int64(index), 10)
	}
	return f.finishReason(out)
}

// combine writes a constraint that follows from scale times a combination, by the reason lin or rnd.
func (f *file) combine(c constraint, reason string, sum multipliers, scale format.Number) int {
	out := strconv.AppendInt(append(f.startReason(c, reason), ' '), int64(len(sum)), 10)
	for _, index := range slices.Sorted(maps.Keys(sum)) {
		out = strconv.AppendInt(append(out, ' '), int64(index), 10)
		out = sum[index].Mul(scale).Append(append(out, ' '))
	}
	return f.finishReason(out)
}

func (f *file) startReason(c constraint, reason string) []byte {
	return append(append(f.start("d"+strconv.Itoa(f.count), c), " { "...), reason...)
}

// finishReason ends a derivation, with no promise about its last use.
func (f *file) finishReason(out []byte) int { return f.finish(append(out, " } -1"...)) }
