package proofs

import (
	"math/big"
	"math/bits"
	"math/rand"
	"testing"
)

func TestLongNumbersAreSpelledAsBigSpellsThem(t *testing.T) {
	random, one := rand.New(rand.NewSource(1)), big.NewInt(1)
	for _, limbs := range []int64{0, 1, 2, 3, 40, 5, 6, 7, 64, 39, mostLimbs, 200, mostLimbs + 1} {
		limit := new(big.Int).Lsh(one, uint(limbs*bits.UintSize))
		ten := new(big.Int).Exp(big.NewInt(groupBase), big.NewInt(limbs), nil)
		for _, n := range []*big.Int{
			new(big.Int).Rand(random, limit), new(big.Int).Sub(limit, one), limit, new(big.Int).Sub(ten, one), ten,
		} {
			if got, want := string(appendLong([]byte("x"), n.Bits())), "x"+n.String(); got != want {
				t.Fatalf("got %s, want %s", got, want)
			}
		}
	}
}
