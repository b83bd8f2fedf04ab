package model

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/linproof/linproof/format/internal/text"
)

type lpSection uint8

const (
	lpStart lpSection = iota
	lpMinimize
	lpMaximize
	lpConstraints
	lpCuts
	lpBounds
	lpGenerals
	lpBinaries
	lpSemiContinuous // these three may only be empty
	lpSOS
	lpNonlinear
	lpEnd
)

func isLPName(c byte) bool {
	switch c {
	case '+', '-', '*', '^', '<', '>', '=', ':', '\\', 0x7f:
		return false
	}
	return c > ' '
}

// scanLine splits a line into r.line.
func (r *lpReader) scanLine(line string, number int) error {
	r.line = r.line[:0]
	for i := skipWhile(line, 0, text.IsBlank); i < len(line) && line[i] != '\\'; i = skipWhile(line, i, text.IsBlank) {
		start, kind, at := i, nameToken, text.Position{Line: number, Column: i + 1}
		switch c := line[i]; {
		case strings.HasPrefix(line[i:], "->") || strings.HasPrefix(line[i:], "<->"):
			return r.fail(at, "indicator constraints are not supported")
		case c == '+' || c == '-':
			kind, i = signToken, i+1
		case c == '<' || c == '>' || c == '=':
			kind, i = relationToken, scanRelation(line, i)
		case c == '*' && len(r.line) > 0 && r.line[len(r.line)-1].Type == numberToken:
			kind, i = timesToken, i+1
		case c == '[' || c == '^' || c == '*':
			if i = skipEmptyBrackets(line, i); i == start {
				return r.fail(at, "quadratic terms are not supported")
			}
			r.line = append(r.line, lexer.Token{Type: numberToken, Value: "0", Pos: lexer.Position{Line: number, Column: at.Column}})
			continue
		case c == ':' && strings.HasPrefix(line[i:], "::"), c == ':' && r.section == lpSOS:
			return r.fail(at, "SOS constraints are not supported")
		case !isLPName(c) || strings.IndexByte(";,/]", c) >= 0:
			return r.fail(at, "unexpected %s in an LP file", text.Mention(line[i:i+1]))
		default:
			i = skipWhile(line, i, isLPName)
			if colon := skipWhile(line, i, text.IsBlank); colon < len(line) && line[colon] == ':' {
				r.line, i = append(r.line, newToken(labelToken, line, number, start, i)), colon+1
				continue
			}
			if text.IsDigit(c) || c == '.' && start+1 < len(line) && text.IsDigit(line[start+1]) {
				kind, i = numberToken, scanNumber(line, start)
			} else if c|0x20 == 'i' && isInfinity([]byte(line[start:i])) {
				kind = numberToken
			}
		}
		r.line = append(r.line, newToken(kind, line, number, start, i))
	}
	return nil
}

// skipEmptyBrackets steps over "[ ]" or "[ ] / 2", an empty quadratic part.
func skipEmptyBrackets(line string, start int) int {
	end, i := start, start
	for n, c := range []byte("[]/2") {
		if i = skipWhile(line, i, text.IsBlank); i == len(line) || line[i] != c {
			break
		}
		if i++; n%2 == 1 {
			end = i
		}
	}
	return end
}

// keyword returns the section that r.line[i] opens and the number of tokens
// that spell it, or 0 tokens. A variable or a row may be named like a keyword.
func (r *lpReader) keyword(i int) (lpSection, int) {
	token, rest := &r.line[i], r.line[i+1:]
	if token.Type != nameToken && (token.Type != labelToken || r.section != lpStart) || !mayBeKeyword(token.Value) {
		return 0, 0
	}
	word := strings.ToLower(token.Value)
	if len(rest) > 0 {
		switch word + " " + strings.ToLower(rest[0].Value) {
		case "subject to", "such that", "lazy constraints":
			return lpConstraints, 2
		case "user cuts":
			return lpCuts, 2
		case "general constraints", "general constraint":
			return lpNonlinear, 2
		case "semi -":
			if len(rest) > 1 && strings.EqualFold(rest[1].Value, "continuous") {
				return lpSemiContinuous, 3
			}
		}
	}
	section := lpSectionOf(word)
	if section == lpStart || r.section != lpStart && r.isVariable(i, section) {
		return 0, 0
	}
	return section, 1
}

// mayBeKeyword quickly rules out most names.
func mayBeKeyword(name string) bool {
	return len(name) >= len("st") && len(name) <= len("binaries") && (!text.IsDigit(name[len(name)-1]) || name[0]|0x20 == 's')
}

// isVariable reports whether a word that could open a section is a variable.
func (r *lpReader) isVariable(i int, section lpSection) bool {
	var before, after lexer.TokenType
	if len(r.tokens) > 0 {
		before = r.tokens[len(r.tokens)-1].Type
	}
	if i+1 < len(r.line) {
		after = r.line[i+1].Type
	}
	switch {
	case len(r.line) == 1 && r.line[0].Pos.Column == 1:
		return before == signToken
	case before == signToken || before == timesToken || before == relationToken || after == relationToken:
		return true
	case i > 0 && (before == labelToken || before == numberToken && r.relations == 0):
		return true
	case after == signToken && section > lpConstraints, r.section == lpBounds && i+1 < len(r.line) && isFree(&r.line[i+1]):
		return true
	}
	return r.columns.Find([]byte(r.line[i].Value)) != 0
}

func isFree(token *lexer.Token) bool { return strings.EqualFold(token.Value, "free") }

// lpSectionOf returns lpStart for a word that opens no section.
func lpSectionOf(word string) lpSection {
	switch word {
	case "min", "minimize", "minimise", "minimum":
		return lpMinimize
	case "max", "maximize", "maximise", "maximum":
		return lpMaximize
	case "st", "s.t.", "st.", "s.t":
		return lpConstraints
	case "bound", "bounds":
		return lpBounds
	case "gen", "general", "generals", "int", "integer", "integers":
		return lpGenerals
	case "bin", "binary", "binaries":
		return lpBinaries
	case "semi", "semis":
		return lpSemiContinuous
	case "sos", "sos1", "sos2":
		return lpSOS
	case "pwl", "pwlobj", "gencons":
		return lpNonlinear
	case "end":
		return lpEnd
	}
	return lpStart
}
