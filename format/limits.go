package format

// The limits on input. Past one, a reader stops with an error that names it.
const (
	// MaxDigits is the number of digits in one number.
	MaxDigits = 1_000_000
	// MaxExponent is the magnitude of the exponent in a number such as 1e-5.
	MaxExponent = 1000
	// MaxBits is the size of a constant computed from others, numerator and
	// denominator together, and of a coefficient built up by nested products.
	MaxBits = 1 << 22
	// MaxNesting is the depth of parentheses in SMT-LIB.
	MaxNesting = 4_000_000
	// MaxLength is the number of bytes in one token of SMT-LIB or one line of
	// MPS, LP or OPB.
	MaxLength = 1 << 27
	// MaxSize is the number of bytes in a problem's text.
	MaxSize = 3 << 30
	// MaxExpansion is the number of operands that expanding define-fun may
	// visit, in addition to expansionPerByte for each byte read.
	MaxExpansion = 1 << 25
	// MaxPush is the number of scopes that one push opens.
	MaxPush = 10_000
	// MaxScopes is the number of scopes open at once.
	MaxScopes = 1_000_000
	// MaxTerms is the number of terms in a graph, and of their arguments.
	MaxTerms = 1 << 30
)

const expansionPerByte = 64
