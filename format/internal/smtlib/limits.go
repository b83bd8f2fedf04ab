package smtlib

// The limits on input. Past one, a reader stops with an error that names it.
const (
	// maxNesting is the depth of parentheses in SMT-LIB.
	maxNesting = 4_000_000
	// maxExpansion is the number of operands that expanding define-fun may
	// visit, in addition to expansionPerByte for each byte read.
	maxExpansion     = 1 << 25
	expansionPerByte = 64
	// maxCases is the number of nodes that multiplying out the ites of one product may make.
	maxCases = 4096
	// maxNamesakes is the number of constants that share a name.
	maxNamesakes = 256
	// maxPairwise is the number of arguments of a distinct in format 1.
	maxPairwise = 2800
	// maxPush is the number of scopes that one push opens.
	maxPush = 10_000
	// maxScopes is the number of scopes open at once.
	maxScopes = 1_000_000
)
