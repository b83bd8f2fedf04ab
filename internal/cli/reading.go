package cli

import (
	"errors"
	"math/big"
	"strings"

	"github.com/linproof/linproof/format"
)

// Reading adds --maximize, --relax and --tolerance.
func (f *Flags) Reading(into *format.Reading) {
	f.Bool(&into.Maximize, "maximize")
	f.Bool(&into.Relax, "relax")
	f.Tolerance(&into.Tolerance, "tolerance")
}

// Tolerance adds a flag that takes an exact number such as 1e-9, 0.001 or 1/1000.
func (f *Flags) Tolerance(into *format.Number, name string) {
	f.Func(name, func(value string) error {
		tolerance, err := format.ParseNumber([]byte(value))
		if _, exponent, _ := strings.Cut(strings.ToLower(value), "e"); exponent != "" && len(exponent) <= len("-999") &&
			strings.Trim(value, "0123456789.eE+-") == "" {
			if x, ok := new(big.Rat).SetString(value); ok {
				tolerance, err = format.FromBig(x.Num(), x.Denom()), nil
			}
		}
		if err != nil || tolerance.Sign() < 0 {
			return errors.New("want a number from 0 up, such as 1e-9")
		}
		*into = tolerance
		return nil
	})
}
