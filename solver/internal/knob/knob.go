// Package knob reads tuning parameters from the environment.
package knob

import (
	"os"
	"strconv"
)

// Float returns the parameter called name, or fallback.
func Float(name string, fallback float64) float64 {
	if f, err := strconv.ParseFloat(os.Getenv("K_"+name), 64); err == nil {
		return f
	}
	return fallback
}

// Int is Float for a whole number.
func Int(name string, fallback int) int { return int(Float(name, float64(fallback))) }
