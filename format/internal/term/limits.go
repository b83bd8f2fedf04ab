package term

// The limits on input. Past one, a reader stops with an error that names it.
const (
	// MaxDistinct is the number of arguments of a distinct, which stands for all their pairs.
	MaxDistinct = 2800
	// maxTerms is the number of terms in a graph, and of their arguments.
	maxTerms = 1 << 30
)
