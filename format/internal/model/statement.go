package model

import (
	"bytes"
	"slices"

	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// parser holds what the readers of LP and OPB share.
type parser struct {
	scanner
	keywords      *lpReader // or nil, in OPB
	form          string    // what the statement being read should look like
	anyUnbalanced bool      // some column has a bracket without a partner
	relations     int       // in the statement that was last begun
	unclosed      uint32    // the last column in this statement that opens a bracket and does not close it
}

// next moves to the next token.
func (p *parser) next() {
	if p.advance(); p.kind == nameToken && p.keywords != nil && mayBeKeyword(p.text) {
		p.keywords.classify()
	}
}

func (p *parser) accept(kind tokenKind) bool {
	if p.kind != kind {
		return false
	}
	p.next()
	return true
}

// expect refuses the current token, unless it is of this kind.
func (p *parser) expect(kind tokenKind) {
	switch isLP := p.syntax == text.LP; {
	case p.kind == kind:
	case p.kind == endToken:
		p.refuse(p.at, "the file ends too soon; expected %s", p.form)
	case p.kind == sectionToken:
		p.refuse(p.at, "%s starts a section before this statement is complete; expected %s", mention(p.text), p.form)
	case p.kind == strayToken && isLP && bytes.IndexByte([]byte("[^*"), p.text[0]) >= 0:
		p.refuse(p.at, "quadratic terms are not supported")
	case p.kind == strayToken && isLP && (p.text[0] == ';' || bytes.HasPrefix(p.text, []byte("/*")) || bytes.HasPrefix(p.text, []byte("//"))):
		p.refuse(p.at, "unexpected %s; %s", mention(p.text[:1]), lpSolveDialect)
	case p.kind == strayToken && p.text[0] == '[':
		p.refuse(p.at, "soft constraints are not supported")
	default:
		p.refuse(p.at, "unexpected %s; expected %s", mention(p.text), p.form)
	}
}

const lpSolveDialect = "this looks like lp_solve's LP format, and only CPLEX's is read; convert it with lp_solve -parse -wfmps"

// signs passes any signs, and returns how many there were and whether they come to a minus.
func (p *parser) signs() (count int, negative bool) {
	for ; p.kind == signToken; p.next() {
		count, negative = count+1, negative != (p.text[0] == '-')
	}
	return count, negative
}

// unwritten spells the factor and the constant that a sum leaves out, with room for readNumber to load whole words.
var unwritten = [17]byte{'1', '0'}

// factor passes a number, if one is there, and returns it, or else 1.
func (p *parser) factor(negate bool) (l limit, written bool) {
	if p.kind != numberToken {
		return p.readNumber(unwritten[:1], negate, p.at), false
	}
	l = p.readNumber(p.text, negate, p.at)
	p.next()
	return l, true
}

// signedNumber reads a number that stands alone.
func (p *parser) signedNumber() limit {
	signs, negative := p.signs()
	if p.expect(numberToken); signs > 1 {
		p.extend(p.at, "a number with two signs")
	}
	l, _ := p.factor(negative)
	return l
}

// relation reads a relation, and returns OpLe, OpGe or OpEq.
func (p *parser) relation() (op term.Op) {
	p.expect(relationToken)
	if op = term.OpEq; bytes.ContainsRune(p.text, '<') {
		op = term.OpLe
	} else if bytes.ContainsRune(p.text, '>') {
		op = term.OpGe
	}
	p.relations++
	p.next()
	return op
}

// variable returns the column with a name that the current token spells, and passes the token.
func (p *parser) variable(name []byte) uint32 {
	known := p.columns.Len()
	id := p.column(name, p.at)
	if int(id) == known {
		p.examine(id, name)
	}
	if p.cut {
		p.refuse(p.at, "the backslash after %s may start a comment, or be part of the name; put a blank before a comment", mention(name))
	} else if p.anyUnbalanced {
		if depth := p.columns.Value(id).depth; depth > 0 {
			p.unclosed = id
		} else if depth < 0 && p.unclosed != 0 {
			p.refuse(p.at, "%s and %s may be two names, or parts of one; write a name without blanks, and a sum without brackets",
				mention(p.columns.Name(p.unclosed)), mention(name))
		}
	}
	p.next()
	return id
}

// examine notes what may be wrong with the name of a new column.
func (p *parser) examine(id uint32, name []byte) {
	depth := 0
	p.examineBrackets(name)
	for i, c := range name {
		switch depth += nesting(c); {
		case (c == ',' || c == ';') && i == len(name)-1:
			p.doubt(name[:i], true, p.at, "%s may be a name, or the column %s and punctuation; delete the %c, or rename the column", mention(name), mention(name[:i]), c)
		case c == '/' && i+1 < len(name) && len(name)-i < 20 && scanNumber(name, i+1) == len(name):
			p.doubt(name[:i], false, p.at, "%s is read as a name, not as a quotient", mention(name))
		}
	}
	p.columns.Value(id).depth, p.anyUnbalanced = int8(max(-1, min(depth, 1))), p.anyUnbalanced || depth != 0
}

// examineBrackets notes a name that only its brackets hold together.
func (p *parser) examineBrackets(name []byte) {
	class := [...]byte{text.LP: lpName, text.OPB: opbName}[p.syntax]
	if slices.ContainsFunc(name, func(c byte) bool { return classes[c]&class == 0 }) {
		p.extend(p.at, "an operator in the brackets of "+mention(name))
	}
}
