package text

// The limits on input. Past one, a reader stops with an error that names it.
const (
	// maxLength is the number of bytes in one token of SMT-LIB or one line of
	// MPS, LP or OPB.
	maxLength = 1 << 27
	// maxSize is the number of bytes in a problem's text.
	maxSize = 3 << 30
)
