package text

import (
	"cmp"
	"fmt"
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Look is what a reader of the text takes a character for.
type Look uint8

// The looks of the characters that can mislead.
const (
	Unseen   Look = iota + 1 // a space, or nothing at all
	Joiner                   // nothing, but it shapes the letter before it, which is not ASCII
	Dash                     // a hyphen or a minus sign
	Operator                 // any other piece of arithmetic
	Quote
)

// Lookalike is a character that looks like syntax, or like nothing, and is neither.
type Lookalike struct {
	Start, End int
	Rune       rune
	Look       Look
}

// windows1252 holds what the bytes from 0x80 on mean in the usual superset of Latin-1.
const windows1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ"

// Lookalikes yields those in a word. A byte that is not UTF-8 is taken as Latin-1.
func Lookalikes(word []byte) iter.Seq[Lookalike] {
	return func(yield func(Lookalike) bool) {
		for i := 0; i < len(word); i++ {
			if word[i]-' ' < 0x7f-' ' || IsBlank(word[i]) {
				continue
			}
			c := characterAt(word, i)
			if c.Look != 0 && !yield(c) {
				return
			}
			i = c.End - 1
		}
	}
}

func characterAt(word []byte, i int) Lookalike {
	r, size := utf8.DecodeRune(word[i:])
	afterLetter := i > 0 && word[i-1] >= utf8.RuneSelf
	// Among other such bytes, that of × is more likely a letter of some other code page.
	otherPage := size == 1 && (afterLetter || i+1 < len(word) && word[i+1] >= utf8.RuneSelf)
	if size == 1 {
		if r = rune(word[i]); 0x80 <= r && r < 0xa0 && r != 0x85 {
			r = []rune(windows1252)[r-0x80]
		}
	}
	c := Lookalike{Start: i, End: i + size, Rune: r}
	switch {
	case afterLetter && (r == 0x200c || r == 0x200d || unicode.Is(unicode.Variation_Selector, r)):
		c.Look = Joiner
	case r == 0x2800 || unicode.In(r, unicode.Z, unicode.Cc, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point):
		c.Look = Unseen
	case unicode.Is(unicode.Dash, r) || strings.ContainsRune("˗⁃─➖", r):
		c.Look = Dash
	case unicode.Is(unicode.Quotation_Mark, r):
		c.Look = Quote
	case !otherPage && (strings.ContainsRune("±×÷⁄∕∗∙∞≠≤≥≦≧⋅⩽⩾﹢＊＋：＜＝＞", r) || i == 0 && (r == '·' || unicode.IsNumber(r))):
		c.Look = Operator
	}
	return c
}

// String names the character, as in "a no-break space (U+00A0)".
func (c Lookalike) String() string {
	name := [...]string{Unseen: "an invisible character", Joiner: "an invisible joiner", Dash: "a typographic dash",
		Operator: "the sign " + string(c.Rune), Quote: "a typographic quotation mark"}[c.Look]
	if unicode.IsSpace(c.Rune) {
		name = "a Unicode space"
	}
	known := map[rune]string{0xa0: "a no-break space", 0x2007: "a no-break space", 0x202f: "a no-break space", 0xad: "a soft hyphen",
		0x200b: "a zero-width space", 0x2212: "a typographic minus sign", 0xfeff: "a byte-order mark"}
	return fmt.Sprintf("%s (%U)", cmp.Or(known[c.Rune], name), c.Rune)
}

// Refusal says why the character cannot be read, and what to write.
func (c Lookalike) Refusal() string {
	return c.String() + " may be part of a name, or stand for what it looks like; delete it, or write it in ASCII"
}

// Note returns a clause to add to an error about chars, if they hold a lookalike.
func Note(chars []byte) string {
	for c := range Lookalikes(chars) {
		return "; note that the text here holds " + c.String()
	}
	return ""
}
