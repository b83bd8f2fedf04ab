package record

import (
	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// header parses the second line of a certificate.
func (p *parser) header(r *Record) {
	formats, encodings := []string{"smt2", "mps", "lp", "opb"}, []string{"utf-8", "utf-16le", "utf-16be"}
	p.expect("source")
	r.Kind = RecordHeader
	r.Format = formats[p.choice("smt2, mps, lp or opb", formats)]
	r.Encoding = encodings[p.choice("utf-8, utf-16le or utf-16be", encodings)]
	r.Text = p.name(r.Text)
	p.finish()
}

// text adds what a > or + line holds to the record.
func (p *parser) text(r *Record) {
	if p.at = 1; p.peek() != ' ' {
		p.expected("a space")
		return
	}
	var ok bool
	if r.Text, ok = unescape(r.Text, p.line[min(2, len(p.line)):]); !ok {
		p.fail(`a backslash must start \\, \r or \x and two hexadecimal digits`)
	}
	if p.line[0] == '>' {
		r.Text = append(r.Text, '\n')
	}
}

// record parses any line after the header but source text.
func (p *parser) record(r *Record) {
	switch {
	case text.IsDigit(p.peek()):
		p.step(r)
	case p.accept("term"):
		p.term(r)
	case p.accept("delete"):
		r.Kind, r.From = RecordDelete, append(r.From[:0], p.stepID())
		for p.at < len(p.line) {
			r.From = append(r.From, p.stepID())
		}
	case p.accept("value"):
		r.Kind, r.Text, r.Sort = RecordValue, p.name(r.Text), term.Bool
		if p.atNumber() {
			r.Value, r.Sort = p.number()
		} else {
			r.Value = number.Integer(int64(p.choice("a number, true or false", []string{"false", "true"})))
		}
	case p.accept("ray"):
		r.Kind, r.Text = RecordRay, p.name(r.Text)
		r.Value, r.Sort = p.number()
	case p.accept("denominator"):
		r.Kind = RecordDenominator
		r.Value, _ = p.number()
	case p.accept("question"):
		r.Kind = RecordQuestion
	case p.accept("claim"):
		p.claim(r)
	case p.accept("entry"):
		r.Kind, r.Text = RecordEntry, p.name(r.Text)
		if r.Numbers, r.Weights = p.numbers(r.Numbers), r.Weights[:0]; len(r.Numbers) < 2 {
			p.expected("a number")
		} else if p.accept("ray") {
			if r.Weights = p.numbers(r.Weights); len(r.Weights) != len(r.Numbers) {
				p.fail("an entry needs as many slopes as numbers")
			}
		}
	case p.accept("default"):
		r.Kind, r.Text = RecordDefault, p.name(r.Text)
		r.Value, _ = p.number()
	case p.accept("format"):
		r.Kind = RecordFormat
		p.expect("2")
	case p.accept("reading"):
		choices := []string{"maximize", "tolerance", "relax"}
		i := p.choice("maximize, tolerance or relax", choices)
		if r.Kind, r.Text, r.Value = RecordReading, append(r.Text[:0], choices[i]...), (number.Number{}); i == 1 {
			r.Value, _ = p.number()
		}
	case p.accept("end"):
		r.Kind = RecordEnd
	default:
		p.expected("a record")
	}
	p.finish()
}

func (p *parser) claim(r *Record) {
	r.Kind, r.ID, r.Value, r.Lower, r.Upper = RecordClaim, 0, number.Number{}, nil, nil
	if r.Answer = Answer(p.choice("an answer", answerNames[:])); r.Answer.hasValue() {
		r.Value, _ = p.number()
	} else if r.Answer == Bounds {
		r.Lower, r.Upper = p.bound("-inf"), p.bound("inf")
	}
	if r.Answer.hasStep() || r.Answer == Bounds && p.at < len(p.line) {
		r.ID = p.stepID()
	}
}

func (p *parser) bound(infinite string) *number.Number {
	if p.accept(infinite) {
		return nil
	}
	n, _ := p.number()
	return &n
}

func (p *parser) numbers(into []number.Number) []number.Number {
	for into = into[:0]; p.atNumber(); {
		n, _ := p.number()
		into = table.Push(into, n)
	}
	return into
}

func (p *parser) term(r *Record) {
	r.Kind, r.Args, r.Numbers = RecordTerm, r.Args[:0], r.Numbers[:0]
	start := p.at
	name := p.ref()
	if r.ID = name.Index(); name != NewRef(RefDerived, r.ID) {
		p.at = start
		p.expected("the name of a new term, such as t1")
	}
	if p.accept("symbol") {
		sorts := []string{term.Bool: "Bool", term.Int: "Int", term.Real: "Real", term.Element: "Element"}
		r.Op, r.Text = term.OpSymbol, p.name(r.Text)
		r.Sort = term.Sort(p.choice("Bool, Int, Real or Element", sorts))
		return
	}
	r.Op = term.OpNot + term.Op(p.choice("an operator", term.OpNames[term.OpNot:]))
	for p.at < len(p.line) {
		if p.atNumber() {
			n, sort := p.number()
			kind := RefInt
			if sort == term.Real {
				kind = RefReal
			}
			r.Args, r.Numbers = append(r.Args, NewRef(kind, uint32(len(r.Numbers)))), append(r.Numbers, n)
		} else if p.peek() == '~' {
			p.expected("a term without ~")
		} else if ref := p.ref(); ref != 0 {
			r.Args = append(r.Args, ref)
		} else {
			p.expected("a term or a number")
		}
	}
}

func (p *parser) step(r *Record) {
	r.Kind, r.ID = RecordStep, p.stepID()
	if r.Hypotheses = p.refs(r.Hypotheses); !p.accept("|-") {
		p.expected("a literal or |-")
	}
	if r.Conclusions = p.refs(r.Conclusions); !p.accept("by") {
		p.expected("a literal or by")
	}
	r.Rule = Rule(p.choice("the name of a rule", ruleNames[:]))
	r.Args, r.Numbers, r.From, r.Weights, r.Within = p.refs(r.Args), p.numbers(r.Numbers), r.From[:0], r.Weights[:0], 0
	for more := p.accept("from"); more; more = text.IsDigit(p.peek()) {
		p.premise(r)
	}
	for len(r.Weights) > 0 && len(r.Weights) < len(r.From) {
		r.Weights = append(r.Weights, number.Number{})
	}
	if p.accept("within") {
		if r.Within = p.ref(); r.Within == 0 {
			p.expected("a literal")
		}
	}
}

func (p *parser) premise(r *Record) {
	id, end := p.index(p.at, 1<<32-1)
	if id != 0 && end < len(p.line) && p.line[end] == '*' {
		for len(r.Weights) < len(r.From) {
			r.Weights = append(r.Weights, number.Number{})
		}
		p.at = end + 1
		weight, _ := p.number()
		r.Weights = append(r.Weights, weight)
	} else if id == 0 || !p.pass(end) {
		p.expected(aStepNumber)
	}
	p.countField()
	r.From = append(r.From, id)
}
