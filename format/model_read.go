package format

import (
	"fmt"
	"io"
)

// ReadModel reads a whole model in MPS, LP or OPB from the UTF-8 text in.
func ReadModel(terms *Terms, in io.Reader, syntax Syntax, file string) (*Model, error) {
	return nil, fmt.Errorf("%s: %s files cannot be read yet", file, syntax)
}
