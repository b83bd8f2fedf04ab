package format

// The limits on input. Past one, a reader stops with an error that names it.
const (
	// maxDigits is the number of digits in one number.
	maxDigits = 1_000_000
	// maxExponent is the magnitude of the exponent in a number such as 1e-5.
	maxExponent = 1000
	// maxBits is the size of a constant computed from others, numerator and
	// denominator together, and of a coefficient built up by nested products.
	maxBits = 1 << 22
	// maxNesting is the depth of parentheses in SMT-LIB.
	maxNesting = 4_000_000
	// maxLength is the number of bytes in one token of SMT-LIB or one line of
	// MPS, LP or OPB.
	maxLength = 1 << 27
	// maxSize is the number of bytes in a problem's text.
	maxSize = 3 << 30
	// maxExpansion is the number of operands that expanding define-fun may
	// visit, in addition to expansionPerByte for each byte read.
	maxExpansion = 1 << 25
	// maxPush is the number of scopes that one push opens.
	maxPush = 10_000
	// maxScopes is the number of scopes open at once.
	maxScopes = 1_000_000
	// maxDistinct is the number of arguments of a distinct, which stands for all their pairs.
	maxDistinct = 2800
	// maxTerms is the number of terms in a graph, and of their arguments.
	maxTerms = 1 << 30
)

const expansionPerByte = 64
