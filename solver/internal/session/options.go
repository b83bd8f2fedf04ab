package session

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/linproof/linproof/format"
)

// options holds what set-option has said. The zero value has SMT-LIB's defaults, except that
// :print-success is off, as in other solvers.
type options struct {
	on       [len(switches)]bool
	numerals [len(numeralOptions)]uint64
	channels [len(channelOptions)]string // as written; empty for the default
	priority string                      // of several objectives, on which the reader acts; empty for the default
	timeout  time.Duration               // for each question; 0 for none
	z3Options
}

// The switches that a session acts on. The reader acts on :global-declarations and
// :produce-assertions; what the others ask for is always there.
const (
	printSuccess = iota
	produceUnsatCores
)

var (
	switches = [...]string{
		printSuccess: ":print-success", produceUnsatCores: ":produce-unsat-cores",
		":produce-models", ":produce-assignments", ":produce-unsat-assumptions", ":produce-assertions",
		":interactive-mode", ":global-declarations", ":global-decls", ":produce-proofs", ":incremental",
	}
	numeralOptions = [...]string{":timeout", ":random-seed", ":verbosity", ":reproducible-resource-limit"}
	channelOptions = [...]string{regular: ":regular-output-channel", diagnostic: ":diagnostic-output-channel"}
)

const priorityOption = ":opt.priority"

// setOption returns "" on success.
func (s *Script) setOption(keyword, value string) (string, error) {
	if i := slices.Index(switches[:], keyword); i >= 0 {
		if value != "true" && value != "false" {
			return "", errors.New(keyword + " takes true or false")
		}
		if keyword == ":produce-proofs" && value == "true" {
			return unsupported, nil // certificates come from --proof, not from get-proof
		}
		s.options.on[i] = value == "true"
		return "", nil
	}
	if i := slices.Index(numeralOptions[:], keyword); i >= 0 {
		n, err := strconv.ParseUint(value, 10, 64)
		switch {
		case err != nil && !errors.Is(err, strconv.ErrRange):
			return "", errors.New(keyword + " takes a numeral")
		case keyword == ":reproducible-resource-limit" && n != 0:
			return unsupported, nil
		case keyword == ":timeout":
			s.options.timeout = time.Duration(min(n, math.MaxUint32)) * time.Millisecond
		}
		s.options.numerals[i] = n
		return "", nil
	}
	if i := slices.Index(channelOptions[:], keyword); i >= 0 {
		return s.setChannel(channel(i), value)
	}
	if keyword == priorityOption {
		if value != "lex" && value != "box" && value != "pareto" {
			return "", errors.New(keyword + " takes lex or box")
		}
		s.options.priority = value
		return "", nil
	}
	return unsupported, nil
}

func (s *Script) setChannel(c channel, value string) (string, error) {
	if len(value) < 2 || value[0] != '"' {
		return "", errors.New(channelOptions[c] + " takes a string")
	}
	switch path := strings.ReplaceAll(value[1:len(value)-1], `""`, `"`); {
	case path == "stdout":
		s.out.redirect(c, s.config.Responses, nil)
	case path == "stderr":
		s.out.redirect(c, s.config.Diagnostics, nil)
	case s.config.OpenChannel == nil:
		return unsupported, nil
	default:
		file, err := s.config.OpenChannel(path)
		if err != nil {
			return "", err
		}
		s.out.redirect(c, file, file)
	}
	s.options.channels[c] = value
	return "", nil
}

func (s *Script) getOption(keyword string) string {
	if i := slices.Index(switches[:], keyword); i >= 0 {
		return strconv.FormatBool(s.options.on[i])
	}
	if i := slices.Index(numeralOptions[:], keyword); i >= 0 {
		return strconv.FormatUint(s.options.numerals[i], 10)
	}
	if i := slices.Index(channelOptions[:], keyword); i >= 0 {
		initial := [...]string{regular: "stdout", diagnostic: "stderr"}[i]
		return cmp.Or(s.options.channels[i], format.QuoteString(initial))
	}
	if keyword == priorityOption {
		return cmp.Or(s.options.priority, "lex")
	}
	return unsupported
}

// resetOptions leaves :print-success alone. The standard turns it on at a reset and z3 keeps
// it, so a client that waits for success expects it either way.
func (s *Script) resetOptions() {
	printing := s.options.on[printSuccess]
	s.options, s.status = options{}, ""
	s.options.on[printSuccess] = printing
	s.applyZ3Parameters()
	s.out.redirect(regular, s.config.Responses, nil)
	s.out.redirect(diagnostic, s.config.Diagnostics, nil)
}
