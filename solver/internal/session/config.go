package session

import (
	"io"
	"math/big"
	"strconv"
	"time"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/num"
)

// Config says what a session reads and where its results go. Any writer or function may be nil.
type Config struct {
	Name    string // of the problem, for errors and the certificate
	Syntax  format.Syntax
	Reading format.Reading // of a model
	Options engine.Options
	Size    int64 // of the input in bytes, if known
	Piped   bool  // the input may stay open after (exit)

	// With Bounds, or a Gap above 0, an objective that is not settled gets a claim of its bounds.
	Bounds   bool
	Gap      float64   // as in a plan.Question; finite
	Deadline time.Time // when the caller will end the context, if it knows and the context does not tell

	Certificate io.Writer
	Streamed    bool         // someone reads Certificate as it grows, so flush it at each claim
	Check       bool         // verify each answer before giving it
	Claimed     func() error // with Streamed, is called when Certificate has an answer's claims

	Responses   io.Writer // SMT-LIB's responses, or the verdict on a model
	Diagnostics io.Writer // warnings
	Competition bool      // the verdict on a model is in the lines of the pseudo-Boolean competition
	Z3          *Z3       // if set, the responses are z3's

	// Answered is told each answer as it is given. With WantPoint, that includes the point.
	Answered  func(Answer)
	WantPoint bool
	WantDuals bool // for the optimum of a linear program

	// OpenChannel opens the file that a script names as an output channel.
	OpenChannel func(path string) (io.WriteCloser, error)
}

// wantsBounds reports whether an objective that is not settled gets a claim of its bounds.
func (c *Config) wantsBounds() bool { return c.Bounds || c.Gap > 0 }

// gap returns Gap as the decimal that the user wrote.
func (c *Config) gap() num.Rat {
	if c.Gap == 0 {
		return num.Rat{}
	}
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(c.Gap, 'g', -1, 64))
	return num.Ratio(num.IntFromBig(exact.Num()), num.IntFromBig(exact.Denom()))
}
