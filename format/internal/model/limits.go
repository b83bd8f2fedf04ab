package model

// The limits on input. Past one, a reader stops with an error that names it.
const (
	// maxExponent is the magnitude of the exponent in a number such as 1e-5.
	maxExponent = 1000
)
