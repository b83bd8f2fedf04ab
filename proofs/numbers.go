package proofs

import (
	"math/big"
	"math/bits"
	"slices"
	"strconv"

	"github.com/linproof/linproof/format"
)

// Numbers are stored as runs of words, so that records hold no pointer. The first word tells the kind:
// an even word is twice a small integer; the odd ones follow.
const (
	wordFraction = 1 // then a numerator and a denominator of two words each
	bigFraction  = 3 // then a numerator and a denominator, each its count of limbs and its sign, and the limbs

	fractionSize = 5
	wordsPerLimb = bits.UintSize / 32
)

func isShort(n int64) bool { return -1<<30 <= n && n < 1<<30 }

func integerSize(n int64) int {
	if isShort(n) {
		return 1
	}
	return fractionSize
}

func numbersSize(numbers []format.Number) (size int) {
	for _, x := range numbers {
		switch n, d, small := x.Small(); {
		case !small:
			n, d := x.Big()
			size += 3 + wordsPerLimb*(len(n.Bits())+len(d.Bits()))
		case d == 1:
			size += integerSize(n)
		default:
			size += fractionSize
		}
	}
	return size
}

func appendInteger(dst []uint32, n int64) []uint32 {
	if isShort(n) {
		return append(dst, uint32(n<<1))
	}
	return appendFraction(dst, n, 1)
}

func appendFraction(dst []uint32, n, d int64) []uint32 {
	return append(dst, wordFraction, uint32(n), uint32(n>>32), uint32(d), uint32(d>>32))
}

func appendNumbers(dst []uint32, numbers []format.Number) []uint32 {
	for _, x := range numbers {
		dst = appendNumber(dst, x)
	}
	return dst
}

func appendNumber(dst []uint32, x format.Number) []uint32 {
	switch n, d, small := x.Small(); {
	case !small:
		n, d := x.Big()
		return appendLimbs(appendLimbs(append(dst, bigFraction), n), d)
	case d == 1:
		return appendInteger(dst, n)
	default:
		return appendFraction(dst, n, d)
	}
}

func appendLimbs(dst []uint32, n *big.Int) []uint32 {
	head := uint32(len(n.Bits())) << 1
	if n.Sign() < 0 {
		head |= 1
	}
	dst = append(dst, head)
	for _, limb := range n.Bits() {
		for i := range wordsPerLimb {
			dst = append(dst, uint32(limb>>(32*i)))
		}
	}
	return dst
}

// spellNumber appends the text of the number at the start of words, and returns the words after it.
func spellNumber(dst []byte, words []uint32) ([]byte, []uint32) {
	switch words[0] {
	case wordFraction:
		dst = strconv.AppendInt(dst, int64(words[1])|int64(words[2])<<32, 10)
		if d := int64(words[3]) | int64(words[4])<<32; d != 1 {
			dst = strconv.AppendInt(append(dst, '/'), d, 10)
		}
		return dst, words[fractionSize:]
	case bigFraction:
		dst, words = spellLimbs(dst, words[1:])
		if one := [...]uint32{1 << 1, 1, 0}; slices.Equal(words[:1+wordsPerLimb], one[:1+wordsPerLimb]) {
			return dst, words[1+wordsPerLimb:]
		}
		return spellLimbs(append(dst, '/'), words)
	}
	n := int32(words[0]) >> 1
	if n < 0 {
		dst, n = append(dst, '-'), -n
	}
	return appendDecimal(dst, uint32(n)), words[1:]
}

func spellLimbs(dst []byte, words []uint32) ([]byte, []uint32) {
	if words[0]&1 != 0 {
		dst = append(dst, '-')
	}
	limbs := append(make([]big.Word, 0, 64), make([]big.Word, words[0]>>1)...)
	words = words[1:]
	for k := range limbs {
		for i := range wordsPerLimb {
			limbs[k] |= big.Word(words[i]) << (32 * i)
		}
		words = words[wordsPerLimb:]
	}
	return appendLong(dst, limbs), words
}

// skipNumber returns the words after the first number.
func skipNumber(words []uint32) []uint32 {
	switch words[0] {
	case wordFraction:
		return words[fractionSize:]
	case bigFraction:
		words = words[2+wordsPerLimb*(words[1]>>1):]
		return words[1+wordsPerLimb*(words[0]>>1):]
	}
	return words[1:]
}
