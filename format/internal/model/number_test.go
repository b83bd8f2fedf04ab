package model

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/format/internal/number"
)

func TestDecimalsAreExact(t *testing.T) {
	property := func(t *rapid.T) {
		text := rapid.StringMatching(`[+-]?[0-9]{1,22}(\.[0-9]{0,22})?([eE][+-]?[0-9]{1,2})?`).Draw(t, "text")
		want, _ := new(big.Rat).SetString(text)
		if got, err := parseLimit(new(number.Account), []byte(text)); err != nil || got.value.String() != want.RatString() {
			t.Fatalf("%s is %v, %v; want %v", text, got.value, err, want)
		}
	}
	for range 30 {
		rapid.Check(t, property)
	}
}

func TestLongDecimalsAreInLowestTerms(t *testing.T) {
	for _, base := range []int64{2, 5} {
		for power := range int64(80) {
			digits := new(big.Int).Exp(big.NewInt(base), big.NewInt(power), nil).String()
			for _, text := range []string{digits + "e-19", digits + "e-40", "0." + digits} {
				want, _ := new(big.Rat).SetString(text)
				if got, err := parseLimit(new(number.Account), []byte(text)); err != nil || got.value.String() != want.RatString() {
					t.Fatalf("%s is %v, %v; want %v", text, got.value, err, want)
				}
			}
		}
	}
}
