package session

import (
	"strconv"
	"strings"
	"time"

	"github.com/linproof/linproof/format"
)

// timeLimit returns the limit of one question, or 0.
func (s *Script) timeLimit(c *format.Command) time.Duration {
	limit := s.options.timeout
	if s.config.Z3 != nil && c.Value != "" {
		words := strings.Fields(strings.NewReplacer("(", " ( ", ")", " ) ").Replace(c.Value))
		if own, _ := tacticLimit(words, 0); own > 0 && (limit == 0 || own < limit) {
			limit = own
		}
	}
	return limit
}

// tacticLimit reads a tactic's name and arguments up to its closing parenthesis. It returns the time after
// which z3 would have given up on it, or 0 if there is none, and the words that follow.
func tacticLimit(words []string, depth int) (limit time.Duration, rest []string) {
	const deepest = 1000
	if len(words) == 0 || depth > deepest {
		return 0, nil
	}
	name, previous, endless := words[0], "", false
	var own time.Duration
	for rest = words[1:]; len(rest) > 0 && rest[0] != ")"; {
		word, part := rest[0], time.Duration(0)
		if rest = rest[1:]; word == "(" {
			part, rest = tacticLimit(rest, depth+1)
		} else if ms, err := strconv.ParseUint(word, 10, 32); err == nil && (name == "try-for" || previous == ":timeout") {
			own = time.Duration(ms) * time.Millisecond
		}
		limit, previous, endless = limit+part, word, endless || part == 0
	}
	// Of alternatives, one without a limit takes over where the others give up.
	if endless && (name == "or-else" || name == "par-or") {
		limit = 0
	}
	if own > 0 && (limit == 0 || own < limit) {
		limit = own
	}
	return limit, rest[min(1, len(rest)):]
}
