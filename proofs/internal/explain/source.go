package explain

import (
	"bytes"
	"strings"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// markSource cuts the source into lines, and each line into pieces. Those at odd places are marked: the
// commands that make the given assertions, or the lines of a model that state them.
func markSource(c *derivation.Certificate, assertions []*derivation.Assertion) [][]string {
	starts := map[int][]int{}
	for _, a := range assertions {
		starts[a.Pos.Line] = append(starts[a.Pos.Line], a.Pos.Column)
		if a.Origin == derivation.RowBound {
			line := c.Model.Rows[a.Index].Line
			starts[line] = append(starts[line], 0)
		}
	}
	var lines [][]string
	marked := make([]bool, len(c.Source))
	offset := 0
	for line := range bytes.Lines(c.Source) {
		for _, column := range starts[len(lines)+1] {
			from, to := offset, offset+len(line)
			if c.Model == nil {
				from = min(offset+max(column-1, 0), len(c.Source))
				to = from + commandLength(c.Source[from:], marked[from:])
			}
			for i := from; i < to; i++ {
				marked[i] = true
			}
		}
		lines = append(lines, pieces(bytes.TrimRight(line, "\r\n"), marked[offset:]))
		offset += len(line)
	}
	return lines
}

func pieces(line []byte, marked []bool) []string {
	var cut []string
	for start, end := 0, 0; end < len(line) || cut == nil; start = end {
		for end < len(line) && marked[end] == (len(cut)%2 == 1) {
			end++
		}
		cut = append(cut, format.Printable(strings.ReplaceAll(string(line[start:end]), "\t", "    ")))
	}
	return cut
}

// commandLength is the length of the parenthesised command at the start of text, or 0 if it is already marked.
func commandLength(text []byte, marked []bool) int {
	if len(text) == 0 || marked[0] {
		return 0
	}
	depth := 0
	var closer byte // of the string, quoted symbol or comment that is open
	for i, b := range text {
		switch {
		case closer != 0:
			if b == closer {
				closer = 0
			}
		case b == '"' || b == '|':
			closer = b
		case b == ';':
			closer = '\n'
		case b == '(':
			depth++
		case b == ')':
			if depth--; depth <= 0 {
				return i + 1
			}
		}
	}
	return len(text)
}
