package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/session"
)

// Options adjusts a [Solver] or a [Run]. The zero value solves without a certificate.
type Options struct {
	// Certificate receives one certificate for all the answers. Writes come one at a time, but
	// not always from the caller's goroutine.
	Certificate io.Writer

	// Check has the checker verify each answer before it is returned.
	Check bool

	// Engine is a value of solve's --engine flag, or empty for "auto".
	Engine string

	// Bounds has a search for an optimum that its context ends answer [Bounds] in place of Unknown.
	// It stops early enough to prove them within the context's deadline.
	Bounds bool

	// Gap, if above 0, implies Bounds. It also ends the search once the two differ by at most this
	// share of the smaller of their magnitudes.
	Gap float64
}

func (o Options) config(name string, syntax format.Syntax) (session.Config, error) {
	kind := slices.Index(engine.Names(), cmp.Or(o.Engine, "auto"))
	if kind < 0 {
		return session.Config{}, fmt.Errorf("no engine is called %q", o.Engine)
	}
	if !(o.Gap >= 0) || math.IsInf(o.Gap, 0) {
		return session.Config{}, fmt.Errorf("the gap is %v, but must be finite and not negative", o.Gap)
	}
	return session.Config{
		Name: name, Syntax: syntax, Options: engine.Options{Engine: engine.Kind(kind)},
		Certificate: o.Certificate, Check: o.Check, Bounds: o.Bounds, Gap: o.Gap,
	}, nil
}

// Run solves a problem given as text, and writes to output, unless that is nil, what the solve
// command would print. The name's ending tells the format: .smt2, .mps, .lp or .opb.
//
// Once ctx is done, each remaining answer is unknown. A fault in the text is a [*format.Error].
func Run(ctx context.Context, name string, problem io.Reader, output io.Writer, options Options) error {
	if ctx == nil || problem == nil {
		return errors.New("the context or the problem is nil")
	}
	syntax, ok := format.SyntaxOf(name)
	if !ok {
		return fmt.Errorf("the name %q does not end in .smt2, .mps, .lp or .opb", name)
	}
	config, err := options.config(name, syntax)
	if err != nil {
		return err
	}
	config.Responses, config.Piped = output, true
	return session.New(config).Run(ctx, problem)
}
