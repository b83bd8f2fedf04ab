package num

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

// drawBig favours the edges of machine words, where the fast paths end.
func drawBig(t *rapid.T) *big.Int {
	n := big.NewInt(rapid.Int64Range(-3, 3).Draw(t, "multiple"))
	n.Lsh(n, rapid.SampledFrom([]uint{0, 1, 31, 32, 62, 63, 64, 130}).Draw(t, "shift"))
	return n.Add(n, big.NewInt(rapid.Int64Range(-40, 40).Draw(t, "offset")))
}

func drawRat(t *rapid.T) (Rat, *big.Rat) {
	n, d := drawBig(t), drawBig(t)
	if d.Sign() == 0 {
		d.SetInt64(1)
	}
	return Ratio(IntFromBig(n), IntFromBig(d)), new(big.Rat).SetFrac(n, d)
}

func TestIntAgreesWithBig(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, y := drawBig(t), drawBig(t)
		a, b := IntFromBig(x), IntFromBig(y)
		same := func(name string, got Int, want *big.Int) {
			_, small := got.Int64()
			if got.Big().Cmp(want) != 0 || small != (want.IsInt64() && want.Int64() != math.MinInt64) {
				t.Fatalf("%v %s %v = %v (small: %v), want %v", x, name, y, got, small, want)
			}
		}
		same("+", a.Add(b), new(big.Int).Add(x, y))
		same("-", a.Sub(b), new(big.Int).Sub(x, y))
		same("*", a.Mul(b), new(big.Int).Mul(x, y))
		same("muladd", MulAdd(a, b, b.Neg(), b), new(big.Int).Mul(new(big.Int).Sub(x, y), y))
		same("gcd", a.GCD(b), new(big.Int).GCD(nil, nil, x, y))
		if a.Cmp(b) != x.Cmp(y) || a.Sign() != x.Sign() {
			t.Fatalf("wrong order of %v and %v", x, y)
		}
		if y.Sign() != 0 {
			same("quo", a.Quo(b), new(big.Int).Quo(x, y))
			same("mod", a.Mod(b), new(big.Int).Mod(x, y))
			exact := new(big.Rat).SetFrac(x, y)
			same("floor", a.FloorDiv(b), new(big.Int).Div(exact.Num(), exact.Denom()))
		}
	})
}

func TestRatAgreesWithBig(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, x := drawRat(t)
		b, y := drawRat(t)
		same := func(name string, got Rat, want *big.Rat) {
			if got.String() != want.RatString() {
				t.Fatalf("%v %s %v = %v, want %v", x, name, y, got, want)
			}
		}
		same("+", a.Add(b), new(big.Rat).Add(x, y))
		same("-", a.Sub(b), new(big.Rat).Sub(x, y))
		same("*", a.Mul(b), new(big.Rat).Mul(x, y))
		same("floor+frac", a.Floor().Rat().Add(a.Frac()), x)
		same("number", FromNumber(a.Number()), x)
		if y.Sign() != 0 {
			same("/", a.Quo(b), new(big.Rat).Quo(x, y))
		}
		if a.Cmp(b) != x.Cmp(y) {
			t.Fatalf("wrong order of %v and %v", x, y)
		}
		if want, _ := x.Float64(); math.Abs(a.Float64()-want) > 1e-14*math.Abs(want) {
			t.Fatalf("%v is about %g, want %g", x, a.Float64(), want)
		}
	})
}

func BenchmarkRatMulAdd(b *testing.B) {
	x, y := NewRat(355, 113), NewRat(-22, 7)
	for b.Loop() {
		x.Mul(y).Add(x)
	}
}
