package cli

import (
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/linproof/linproof/format"
)

// Guarded returns a writer to file that passes bytes on as they are, unless file is a terminal. There it
// keeps line ends, turns a tab into a space, and escapes any other control character.
func Guarded(file *os.File) io.Writer {
	if term.IsTerminal(int(file.Fd())) {
		return escaping{file}
	}
	return file
}

type escaping struct{ w io.Writer }

func (e escaping) Write(text []byte) (int, error) {
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\t", " ").Replace(string(text)), "\n")
	for i, line := range lines {
		lines[i] = format.Printable(line)
	}
	_, err := io.WriteString(e.w, strings.Join(lines, "\n"))
	return len(text), err
}
