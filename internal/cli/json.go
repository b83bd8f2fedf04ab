package cli

import (
	"encoding/json"
	"fmt"
	"io"
)

// PrintJSON writes a value as one line of JSON, with every control character escaped.
func PrintJSON(w io.Writer, value any) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	var line []byte
	for _, r := range string(text) {
		// JSON itself lets these stand, and a terminal obeys them.
		if r >= 0x7f && r < 0xa0 {
			line = fmt.Appendf(line, `\u%04x`, r)
		} else {
			line = append(line, string(r)...)
		}
	}
	_, err = w.Write(append(line, '\n'))
	return err
}
