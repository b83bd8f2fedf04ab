package format

// The limits on input. Past one, a reader stops with an error that names it.
const (
	// MaxDigits is the number of digits in one number.
	MaxDigits = 1_000_000
	// MaxExponent is the magnitude of the exponent in a number such as 1e-5.
	MaxExponent = 10_000
	// MaxBits is the size of a constant computed from others, numerator and
	// denominator together.
	MaxBits = 1 << 23
)
