package checker

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/linproof/linproof/format"
)

// noteReading takes a record of how the solver was told to read the model.
func (v *verifier) noteReading(r *format.Record) error {
	switch {
	case v.questions > 0 || v.result.Format == "smt2":
		return errors.New("a reading must come before the question of a model")
	case string(r.Text) == "maximize" && !v.reading.Maximize:
		v.reading.Maximize = true
	case string(r.Text) == "relax" && !v.reading.Relax:
		v.reading.Relax = true
	case r.Value.Sign() > 0 && v.reading.Tolerance.IsZero():
		v.reading.Tolerance = r.Value
	default:
		return errors.New("a reading must be stated once, and a tolerance must be positive")
	}
	return nil
}

// checkReading keeps the certificate from choosing what its source means.
func (v *verifier) checkReading() error {
	flags := func(r format.Reading) string {
		var list []string
		if r.Maximize {
			list = append(list, "--maximize")
		}
		if r.Relax {
			list = append(list, "--relax")
		}
		if !r.Tolerance.IsZero() {
			list = append(list, "--tolerance "+r.Tolerance.String())
		}
		return cmp.Or(strings.Join(list, " and "), "none of --maximize, --relax and --tolerance")
	}
	if made, asked := flags(v.reading), flags(v.options.Reading); made != asked {
		return fmt.Errorf("the certificate was made with %.200s, but is checked with %s", made, asked)
	}
	return nil
}
