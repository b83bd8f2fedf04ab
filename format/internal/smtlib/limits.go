package smtlib

// The limits on input. Past one, a reader stops with an error that names it.
const (
	// maxNesting is the depth of parentheses in SMT-LIB.
	maxNesting = 4_000_000
	// maxExpansion is the number of operands that expanding define-fun may
	// visit, in addition to expansionPerByte for each byte read.
	maxExpansion     = 1 << 25
	expansionPerByte = 64
	// maxPush is the number of scopes that one push opens.
	maxPush = 10_000
	// maxScopes is the number of scopes open at once.
	maxScopes = 1_000_000
)
