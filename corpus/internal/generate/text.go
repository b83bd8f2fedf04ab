// Package generate makes problems from a seed: random formulas and dialogues for the property
// tests, and families of any size for benchmarks and profiles. Equal arguments give equal text.
package generate

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
)

// draft is a problem being written, with its source of chance.
type draft struct {
	strings.Builder
	chance *rand.Rand
}

func newDraft(seed uint64) *draft { return &draft{chance: rand.New(rand.NewPCG(seed, 0))} }

func (d *draft) line(format string, args ...any) { fmt.Fprintf(d, format+"\n", args...) }

// between returns a number from low to high, both included.
func (d *draft) between(low, high int) int { return low + d.chance.IntN(high-low+1) }

func (d *draft) oneIn(n int) bool { return d.chance.IntN(n) == 0 }

// nonzero returns a number of either sign whose magnitude is from 1 to limit.
func (d *draft) nonzero(limit int) int { return d.between(1, limit) * pick(d, -1, 1) }

func pick[T any](d *draft, choices ...T) T { return choices[d.chance.IntN(len(choices))] }

// declare declares prefix0, prefix1, ... and returns the names.
func (d *draft) declare(prefix string, count int, sort string) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprint(prefix, i)
		d.line("(declare-fun %s () %s)", names[i], sort)
	}
	return names
}

// row returns a sum over all the names with coefficients of magnitude up to limit.
func (d *draft) row(names []string, limit int) string {
	sum := apply("+", integer(0))
	for _, name := range names {
		sum.args = append(sum.args, apply("*", integer(d.nonzero(limit)), apply(name)))
	}
	return sum.String()
}

// question ends a script with its one check-sat.
func (d *draft) question() string {
	d.line("(check-sat)")
	return d.String()
}

func numeral(n int) string { return spell(big.NewRat(int64(n), 1)) }
