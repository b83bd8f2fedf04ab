package term

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/format/internal/number"
)

// edgeNumber draws numbers at which word arithmetic changes over, and their ratios.
func edgeNumber(t *rapid.T) number.Number {
	edge := func() number.Number {
		n := number.Integer(rapid.SampledFrom([]int64{1, 1, 2, 3, 10, 1<<31 - 1, 1 << 31, 1 << 33, 1 << 62, math.MaxInt64}).Draw(t, "size"))
		return n.Mul(number.Integer(rapid.SampledFrom([]int64{1, 1, 1, -1, -1, 2, math.MinInt64}).Draw(t, "factor")))
	}
	switch rapid.IntRange(0, 9).Draw(t, "kind") {
	case 0:
		return edge().Quo(edge())
	case 1:
		return number.Number{}
	}
	return edge()
}

func TestAccumulatorAgreesWithBigRat(t *testing.T) {
	exact := func(x number.Number) *big.Rat { return new(big.Rat).SetFrac(x.Big()) }
	var sums number.Accumulator
	rapid.Check(t, func(t *rapid.T) {
		sums.Clear()
		var want [2]big.Rat
		for range rapid.IntRange(1, 40).Draw(t, "steps") {
			i, x, y := rapid.Uint32Range(0, 1).Draw(t, "sum"), edgeNumber(t), edgeNumber(t)
			if rapid.IntRange(0, 3).Draw(t, "move") == 0 {
				sums.Move(i, 1-i, x)
				want[1-i].Add(&want[1-i], new(big.Rat).Mul(&want[i], exact(x)))
				want[i].SetInt64(0)
			} else {
				for range rapid.IntRange(1, 5).Draw(t, "times") {
					sums.Add(i, x, y)
					want[i].Add(&want[i], new(big.Rat).Mul(exact(x), exact(y)))
				}
			}
			for i := range uint32(2) {
				if exact(sums.Value(i)).Cmp(&want[i]) != 0 || sums.Sign(i) != want[i].Sign() {
					t.Fatalf("sum %d is %s with sign %d, want %s", i, sums.Value(i), sums.Sign(i), &want[i])
				}
			}
		}
	})
}

// A random graph of sums, deep enough to be cached in parts, has the same value at a point as its
// linear form, whatever was asked before.
func TestLinearizerKeepsValues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		terms := NewTerms()
		z := NewLinearizer(terms, nil)
		value, pool := map[Term]number.Number{}, []Term(nil)
		add := func(term Term, x number.Number) { value[term], pool = x, append(pool, term) }
		apply := func(op Op, args ...Term) Term {
			term, err := terms.Apply(op, args...)
			if err != nil {
				t.Fatal(err)
			}
			return term
		}
		add(terms.Number(number.Fraction(1, 3)), number.Fraction(1, 3))
		for i, name := range []string{"x", "y", "z"} {
			add(terms.Symbol(name, Int), number.Integer(int64(1009*i*i+7)))
		}
		for range rapid.IntRange(1, 120).Draw(t, "size") {
			a, b, k := pool[len(pool)-1], rapid.SampledFrom(pool).Draw(t, "term"), edgeNumber(t)
			switch kind := rapid.IntRange(0, 9).Draw(t, "op"); {
			case kind == 0:
				add(apply(OpSub, a), value[a].Neg())
			case kind == 1:
				add(apply(OpToReal, a), value[a])
			case kind == 2 && !k.IsZero():
				add(apply(OpMul, terms.Number(k), a, terms.Number(number.Integer(2))), value[a].Mul(k).Mul(number.Integer(2)))
			case kind == 3 && !k.IsZero():
				add(apply(OpQuotient, a, terms.Number(k)), value[a].Quo(k))
			case kind == 4:
				add(apply(OpSum, terms.Number(number.Integer(3)), a, terms.Number(k), b), value[a].Mul(number.Integer(3)).Add(value[b].Mul(k)))
			case kind == 5:
				add(apply(OpSub, b, a, b), value[a].Neg())
			default:
				add(apply(OpAdd, a, b), value[a].Add(value[b]))
			}
		}
		for i := range 6 {
			a, b := pool[len(pool)-1-i%2], rapid.SampledFrom(pool).Draw(t, "other")
			if rapid.Bool().Draw(t, "swap") {
				a, b = b, a
			}
			l := z.Difference(apply(OpLe, a, b))
			got, divisor := l.Offset, number.Number{}
			for k, column := range l.Columns {
				got, divisor = got.Add(l.Scale.Mul(l.Coefficient(k)).Mul(value[z.Leaf(column)])), divisor.GCD(l.Coefficient(k))
			}
			if want := value[a].Sub(value[b]); !got.Equal(want) {
				t.Fatalf("the form gives %s, want %s", got, want)
			}
			if len(l.Columns) > 0 && (!divisor.Equal(number.Integer(1)) || l.Coefficient(0).Sign() <= 0) {
				t.Fatalf("%s is not primitive", z.Text(number.Integer(1), l.Form))
			}
		}
	})
}
