package number

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// drawBig favours the values at which machine words overflow.
func drawBig(t *rapid.T) *big.Int {
	n := big.NewInt(rapid.Int64Range(-6, 6).Draw(t, "factor"))
	n.Lsh(n, rapid.SampledFrom([]uint{0, 0, 3, 31, 32, 61, 62, 63, 64, 130}).Draw(t, "shift"))
	return n.Add(n, big.NewInt(rapid.Int64Range(-2, 2).Draw(t, "offset")))
}

func drawNumber(t *rapid.T) (Number, *big.Rat) {
	n, d := drawBig(t), drawBig(t)
	if d.Sign() == 0 || rapid.Bool().Draw(t, "whole") {
		d = big.NewInt(1)
	}
	want := new(big.Rat).SetFrac(n, d)
	if n.IsInt64() && d.IsInt64() && rapid.Bool().Draw(t, "from words") {
		return Fraction(n.Int64(), d.Int64()), want
	}
	return FromBig(n, d), want
}

func floorOf(x *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom())) }

func TestNumberAgreesWithBigRat(t *testing.T) {
	property := func(t *rapid.T) {
		x, a := drawNumber(t)
		y, b := drawNumber(t)
		same := func(what string, got Number, want *big.Rat) {
			_, _, small := got.Small()
			if got.String() != want.RatString() || small != (want.Num().BitLen() < 64 && want.Denom().BitLen() < 64) {
				t.Fatalf("%s of %v and %v is %v (small: %v), want %v", what, a, b, got, small, want)
			}
		}
		r := func() *big.Rat { return new(big.Rat) }
		same("Add", x.Add(y), r().Add(a, b))
		same("Sub", x.Sub(y), r().Sub(a, b))
		same("Mul", x.Mul(y), r().Mul(a, b))
		same("Abs", x.Abs(), r().Abs(a))
		same("Floor", x.Floor(), floorOf(a))
		same("Ceil", x.Ceil(), r().Neg(floorOf(r().Neg(a))))
		same("Num", x.Num(), r().SetInt(a.Num()))
		same("Denom", x.Denom(), r().SetInt(a.Denom()))
		above := new(big.Int).GCD(nil, nil, new(big.Int).Mul(a.Num(), b.Denom()), new(big.Int).Mul(b.Num(), a.Denom()))
		same("GCD", x.GCD(y), r().SetFrac(above, new(big.Int).Mul(a.Denom(), b.Denom())))
		if b.Sign() != 0 {
			same("Quo", x.Quo(y), r().Quo(a, b))
			q := r().Mul(floorOf(r().Quo(a, r().Abs(b))), big.NewRat(int64(b.Sign()), 1))
			same("Div", x.Div(y), q)
			same("Mod", x.Mod(y), r().Sub(a, r().Mul(q, b)))
		}
		if x.Cmp(y) != a.Cmp(b) || x.Equal(y) != (a.Cmp(b) == 0) || x.Sign() != a.Sign() || x.IsInt() != a.IsInt() || x.IsZero() != (a.Sign() == 0) {
			t.Fatalf("a predicate is wrong on %v and %v", a, b)
		}
		parsed, err := ParseNumber(x.Append(nil))
		if err != nil {
			t.Fatal(err)
		}
		same("ParseNumber", parsed, a)
		same("the unchanged argument", y, b)
	}
	for range 100 {
		rapid.Check(t, property)
	}
}

func TestMostNegativeWordNegates(t *testing.T) {
	if got := Integer(math.MinInt64).Neg().String(); got != "9223372036854775808" {
		t.Errorf("got %s", got)
	}
}

func TestLongNumeral(t *testing.T) {
	text := strings.Repeat("1234567890", 900) + "1"
	if got, err := ParseNumber([]byte(text)); err != nil || got.String() != text {
		t.Errorf("a numeral of %d digits does not come back: %v", len(text), err)
	}
}

func TestParseNumberRefuses(t *testing.T) {
	for _, text := range []string{"", "-", "+1", ".5", "1.", "1/", "1/0", "1/-2", "1.5/2", "1e3", "0x10", "1_000", "--1", "1 "} {
		if x, err := ParseNumber([]byte(text)); err == nil {
			t.Errorf("%q is read as %v", text, x)
		}
	}
}
