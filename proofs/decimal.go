package proofs

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"sync"
)

// An exact solution has thousands of long numbers, and dividing each by powers of ten is slow. So the
// weight of each limb is kept in decimal, and a number is a sum of those, with no division but the carries.
const (
	groupBase = 1e16 // of a group of digits

	// mostLimbs bounds the table, and keeps a sum of products within two words.
	mostLimbs = 512
)

// limbWeights holds the first powers of the limbs' base. groups[k] has the kth group of each that is so long.
type limbWeights struct {
	powers int
	groups [][]uint64
}

var sharedWeights struct {
	sync.Mutex
	limbWeights
}

// weightsFor returns the weights of at least so many limbs. What it has returned never changes.
func weightsFor(limbs int) limbWeights {
	sharedWeights.Lock()
	defer sharedWeights.Unlock()
	w := &sharedWeights.limbWeights
	if w.powers == 0 {
		w.powers, w.groups = 1, [][]uint64{{1}}
	}
	if w.powers < limbs {
		w.groups = append([][]uint64(nil), w.groups...)
	}
	for ; w.powers < limbs; w.powers++ {
		var carry, rest uint64
		for k, group := range w.groups {
			last := group[len(group)-1]
			carry, rest = bits.Div64(last>>(64-bits.UintSize), last<<(bits.UintSize-1)<<1|carry, groupBase)
			w.groups[k] = append(group, rest)
		}
		for ; carry != 0; carry /= groupBase {
			w.groups = append(w.groups, []uint64{carry % groupBase})
		}
	}
	return *w
}

// appendLong appends the digits of a natural number with the given limbs, least first.
func appendLong(dst []byte, limbs []big.Word) []byte {
	if len(limbs) > mostLimbs {
		return new(big.Int).SetBits(slices.Clone(limbs)).Append(dst, 10)
	}
	w := weightsFor(len(limbs))
	groups := make([]uint64, 0, 64)
	var high, low uint64
	for k := 0; ; k++ {
		if k < len(w.groups) && w.powers-len(w.groups[k]) < len(limbs) {
			high, low = addProducts(high, low, limbs[w.powers-len(w.groups[k]):], w.groups[k])
		} else if high|low == 0 {
			break
		}
		quotient, rest := bits.Div64(high%groupBase, low, groupBase)
		high, low, groups = high/groupBase, quotient, append(groups, rest)
	}
	if len(groups) == 0 {
		return append(dst, '0')
	}
	const eight, zeros = 100_000_000, 0x3030303030303030
	dst = strconv.AppendUint(dst, groups[len(groups)-1], 10)
	for k := len(groups) - 2; k >= 0; k-- {
		dst = binary.LittleEndian.AppendUint64(dst, eightDigits(uint32(groups[k]/eight))|zeros)
		dst = binary.LittleEndian.AppendUint64(dst, eightDigits(uint32(groups[k]%eight))|zeros)
	}
	return dst
}

// addProducts is a function of its own so that its sums stay in registers.
//
//go:noinline
func addProducts(high, low uint64, limbs []big.Word, weights []uint64) (uint64, uint64) {
	weights = weights[:len(limbs)]
	for i, limb := range limbs {
		productHigh, productLow := bits.Mul64(uint64(limb), weights[i])
		var carry uint64
		low, carry = bits.Add64(low, productLow, 0)
		high, _ = bits.Add64(high, productHigh, carry)
	}
	return high, low
}
