// Package text holds what the readers share: positions and errors, encodings, the
// names of the syntaxes, and a sliding window on a stream.
package text
