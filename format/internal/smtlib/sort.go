package smtlib

import (
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// sortValue is what a sort expression comes to: Bool, Int or Real; foreignSort;
// firstSortParameter + i inside a define-sort; or firstDeclaredSort + an index in domains.
type sortValue uint32

const (
	boolSort           = sortValue(term.Bool)
	intSort            = sortValue(term.Int)
	realSort           = sortValue(term.Real)
	foreignSort        = realSort + 1 // of a theory that is not decided here
	firstSortParameter = foreignSort + 1
	maxSortParameters  = 255
	firstDeclaredSort  = firstSortParameter + maxSortParameters
)

// sortAlias is the meaning of a declared or defined sort.
type sortAlias struct {
	value            sortValue
	arity            uint8
	known, lingering bool
}

// Domain is a sort as a script knows it.
type Domain struct {
	Name string
	Sort term.Sort // of its terms: Element for a declared sort, and Int for an enumeration
	// Constructors are those of an enumeration. Each stands for its index, and a variable or
	// application for its remainder modulo their number.
	Constructors []string
}

func (r *Reader) domain(sort sortValue) Domain {
	if sort >= firstDeclaredSort {
		return r.domains[sort-firstDeclaredSort]
	}
	return Domain{Name: term.Sort(sort).String(), Sort: term.Sort(sort)}
}

// addDomain declares a sort.
func (r *Reader) addDomain(name uint32, at text.Position, sort term.Sort, constructors []string) sortValue {
	value := firstDeclaredSort + sortValue(len(r.domains))
	r.domains = append(r.domains, Domain{string(r.names.Name(name)), sort, constructors})
	r.defineAlias(name, at, 0, value)
	return value
}

func (r *Reader) sortText(sort sortValue) string {
	if sort >= firstDeclaredSort {
		return text.Mention(r.domain(sort).Name)
	}
	return r.domain(sort).Name
}

// fits reports whether a term of sort got may stand where want is wanted.
func fits(got, want sortValue) bool { return got == want || got == intSort && want == realSort }

func (r *Reader) declareSort() {
	name, at := r.newName()
	if arity := r.count(0); arity > 0 {
		r.defineAlias(name, at, arity, foreignSort)
	} else {
		r.addDomain(name, at, term.Element, nil)
	}
}

func (r *Reader) defineSort() {
	name, at := r.newName()
	parameters := map[string]sortValue{}
	for token := range r.list("a list of sort parameters") {
		if _, repeated := parameters[string(r.lex.symbol())]; repeated || !r.lex.isSymbol(token) {
			r.unexpected(token, "a new sort parameter")
		}
		parameters[string(r.lex.symbol())] = firstSortParameter + sortValue(len(parameters))
	}
	r.defineAlias(name, at, len(parameters), r.sortExpression(r.lex.next(), parameters))
}

func (r *Reader) defineAlias(name uint32, at text.Position, arity int, value sortValue) {
	if arity > maxSortParameters {
		r.fail(at, "a sort has more than the limit of %d parameters", maxSortParameters)
	}
	if builtInSort(r.names.Name(name)) < foreignSort {
		r.fail(at, "%s is built in and cannot be declared", r.mention(name))
	}
	r.claim(name, sortNames, at)
	r.names.Value(name).sort = sortAlias{value: value, arity: uint8(arity), known: true}
	r.lastDefined = r.extent()
}

// builtInSort returns a value past foreignSort if no standard theory has the sort.
func builtInSort(name []byte) sortValue {
	switch string(name) {
	case "Bool":
		return boolSort
	case "Int":
		return intSort
	case "Real":
		return realSort
	case "_", "Array", "String", "RegLan", "Seq", "Set", "RoundingMode", "Float16", "Float32", "Float64", "Float128":
		return foreignSort
	}
	return firstSortParameter
}

// sort reads a sort that is not foreign.
func (r *Reader) sort() sortValue {
	token := r.lex.next()
	at := r.lex.at
	value := r.sortExpression(token, nil)
	if value == foreignSort {
		r.refuse(at, "only Bool, Int, Real, declared sorts and enumerations are supported")
	}
	return value
}

// sortExpression reads a sort that starts with token.
func (r *Reader) sortExpression(token tokenKind, parameters map[string]sortValue) sortValue {
	type application struct {
		sortAlias
		read   int       // arguments so far
		result sortValue // value, or the argument that it selects
	}
	var open []application
	for ; ; token = r.lex.next() {
		var value sortValue
		if last := len(open) - 1; token == closeToken && last >= 0 {
			if open[last].read != int(open[last].arity) {
				r.fail(r.lex.at, "a sort has %d arguments, but takes %d", open[last].read, open[last].arity)
			}
			value, open = open[last].result, open[:last]
		} else {
			applied := token == openToken
			if applied {
				token = r.lex.next()
			}
			alias := r.sortName(token, parameters)
			switch {
			case len(open) >= maxNesting:
				r.fail(r.lex.at, tooDeep, maxNesting)
			case applied && alias.arity > 0:
				open = append(open, application{alias, 0, alias.value})
				continue
			case applied && (alias.value == foreignSort || alias.value >= firstDeclaredSort):
				alias.value = foreignSort
				r.skipTo(r.lex.depth - 1)
			case applied || alias.arity > 0:
				r.fail(r.lex.at, "the sort %s takes %d arguments", text.Mention(string(r.lex.symbol())), alias.arity)
			}
			value = alias.value
		}
		if len(open) == 0 {
			return value
		}
		top := &open[len(open)-1]
		if int(top.value)-int(firstSortParameter) == top.read {
			top.result = value
		}
		top.read++
	}
}

func (r *Reader) sortName(token tokenKind, parameters map[string]sortValue) sortAlias {
	if !r.lex.isSymbol(token) {
		r.unexpected(token, "a sort")
	}
	name := r.lex.symbol()
	if value, ok := parameters[string(name)]; ok {
		return sortAlias{value: value}
	}
	value := builtInSort(name)
	if value >= foreignSort {
		if alias := r.names.Value(r.names.Find(name)).sort; alias.known {
			r.extended = r.extended || alias.lingering
			return alias
		}
	}
	if value > foreignSort {
		r.fail(r.lex.at, "unknown sort %s", text.Mention(string(name)))
	}
	return sortAlias{value: value}
}
