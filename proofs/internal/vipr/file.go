package vipr

import (
	"bufio"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// A file writes VIPR constraints, and numbers them from 0.
type file struct {
	out       *bufio.Writer // which remembers a failed write
	model     *format.Model
	rests     [][]int // for each constraint, the assumptions that it rests on, in ascending order
	equations map[int]bool
	size      int64 // bytes written
	line      []byte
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

func (f *file) finish(out []byte, rests []int) int {
	f.line = append(out, '\n')
	f.out.Write(f.line)
	f.size += int64(len(f.line))
	f.rests = append(f.rests, rests)
	return len(f.rests) - 1
}

// state writes a constraint of the problem.
func (f *file) state(name string, sense byte, bound format.Number, form derivation.Form) int {
	f.equations[len(f.rests)] = sense == 'E'
	return f.finish(f.start(name, constraint{sense: sense, bound: bound, form: form}), nil)
}

// assume writes an assumption.
func (f *file) assume(c constraint) int {
	return f.finishReason(f.startReason(c, "asm"), []int{len(f.rests)})
}

// solution writes that the objective, to be minimised, is at most its value at the solution.
func (f *file) solution(value format.Number) int {
	return f.finishReason(f.startReason(constraint{sense: 'L', bound: value, isObjective: true}, "sol"), nil)
}

// isEquation reports whether only equations take part in sum.
func (f *file) isEquation(sum multipliers) bool {
	for index, m := range sum {
		if !f.equations[index] && !m.IsZero() {
			return false
		}
	}
	return true
}

// unsplit writes a constraint that follows from first under one assumption, and from second under its opposite.
func (f *file) unsplit(c constraint, first, assumed, second, opposite int) int {
	without := func(index, assumption int) []int {
		return slices.DeleteFunc(slices.Clone(f.rests[index]), func(a int) bool { return a == assumption })
	}
	out := fmt.Appendf(f.startReason(c, "uns"), " %d %d %d %d", first, assumed, second, opposite)
	return f.finishReason(out, append(without(first, assumed), without(second, opposite)...))
}

// combine writes a constraint that follows from scale times a combination, by the reason lin or rnd.
func (f *file) combine(c constraint, reason string, sum multipliers, scale format.Number) int {
	out := strconv.AppendInt(append(f.startReason(c, reason), ' '), int64(len(sum)), 10)
	var rests []int
	for _, index := range slices.Sorted(maps.Keys(sum)) {
		out = strconv.AppendInt(append(out, ' '), int64(index), 10)
		out = sum[index].Mul(scale).Append(append(out, ' '))
		rests = append(rests, f.rests[index]...)
	}
	return f.finishReason(out, rests)
}

func (f *file) startReason(c constraint, reason string) []byte {
	return append(append(f.start("d"+strconv.Itoa(len(f.rests)), c), " { "...), reason...)
}

// finishReason ends a derivation, with no promise about its last use.
func (f *file) finishReason(out []byte, rests []int) int {
	slices.Sort(rests)
	return f.finish(append(out, " } -1"...), slices.Clone(slices.Compact(rests)))
}
