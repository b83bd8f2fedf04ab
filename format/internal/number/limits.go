package number

// The limits on input. Past one, a reader stops with an error that names it.
const (
	// MaxDigits is the number of digits in one number.
	MaxDigits = 1_000_000
	// MaxBits is the size of a constant computed from others, numerator and
	// denominator together, and of a coefficient built up by nested products.
	MaxBits = 1 << 22
)
