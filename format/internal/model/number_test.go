package model

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

func TestDecimalsAreExact(t *testing.T) {
	property := func(t *rapid.T) {
		text := rapid.StringMatching(`[+-]?[0-9]{1,22}(\.[0-9]{0,22})?([eE][+-]?[0-9]{1,2})?`).Draw(t, "text")
		want, _ := new(big.Rat).SetString(text)
		if got, err := parseSigned(text); err != nil || got.String() != want.RatString() {
			t.Fatalf("%s is %v, %v; want %v", text, got, err, want)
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
				if got, err := parseSigned(text); err != nil || got.String() != want.RatString() {
					t.Fatalf("%s is %v, %v; want %v", text, got, err, want)
				}
			}
		}
	}
}

func parseSigned(written string) (x number.Number, err error) {
	b := &builder{Model: &Model{Terms: term.NewTerms()}}
	err = text.Catch(func() { x = b.value(b.readNumber([]byte(written), false, text.Position{})) })
	return x, err
}
