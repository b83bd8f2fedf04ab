package term

// maxTerms limits the number of terms in a graph, and of their arguments.
const maxTerms = 1 << 30
