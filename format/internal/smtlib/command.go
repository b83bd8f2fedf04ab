// Package smtlib reads SMT-LIB scripts. A proof about a model does not rest on it.
package smtlib

import (
	"errors"
	"slices"
	"strings"

	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// CommandKind tells SMT-LIB commands apart.
type CommandKind uint8

// The kinds of command. Each comment names the fields of [Command] that it sets.
const (
	CommandAssert          CommandKind = iota + 1 // Term; Name, if the whole is :named; Text, under :produce-assertions
	CommandCheckSat                               // Terms and Texts: the assumptions, if any; Objectives, Box; Value: a check-sat-using, from its name on
	CommandPush                                   // Count
	CommandPop                                    // Count, which is never more than is open; Keep
	CommandReset                                  // Keep
	CommandResetAssertions                        // Keep
	CommandDeclare                                // Term and Name: a variable
	CommandDefine                                 // Name: a function, constant or sort that only the reader needs
	CommandMinimize                               // Term, Text
	CommandMaximize                               // Term, Text
	CommandSetLogic                               // Name
	CommandSetInfo                                // Keyword, Value
	CommandSetOption                              // Keyword, Value
	CommandGetInfo                                // Keyword
	CommandGetOption                              // Keyword
	CommandGetModel
	CommandGetValue // Terms, Texts, Domains
	CommandEval     // Term, Domains: z3's (eval term)
	CommandGetAssignment
	CommandGetAssertions
	CommandGetUnsatCore
	CommandGetUnsatAssumptions
	CommandGetObjectives
	CommandEcho // Value: the string as written, with its quotes; Text: its content
	CommandExit
	CommandUnsupported // Name: a query that changes nothing, such as get-proof
	CommandFailed      // Err: a faulty command that changed nothing; reading may go on
	CommandAssertSoft  // Term: the penalty (ite assertion 0 weight); Name: its group
)

// Command is one SMT-LIB command.
type Command struct {
	Kind    CommandKind
	Pos     text.Position // of its opening parenthesis
	Term    term.Term
	Terms   []term.Term
	Text    string   // Term as written
	Texts   []string // Terms as written
	Name    string
	Count   int
	Keyword string // with its colon
	Value   string // as written; empty if there is none
	Err     *text.Error

	Domains    []Domain    // the sorts of the terms to evaluate
	Objectives []Objective // those in force, in order
	Box        bool        // each objective stands by itself, rather than after those before it

	// Keep is a length to which the caller may now truncate the Terms: the reader refers to no later term. It is the
	// length at the matching push, unless a global declaration was made since.
	Keep int
}

// Label is a name that :named gave to a term.
type Label struct {
	Name string
	Term term.Term
}

// The limits on input. Past one, a reader stops with an error that names it.
const (
	maxNesting = 4_000_000 // the depth of parentheses in SMT-LIB
	// maxExpansion is the number of operands that expanding define-fun may
	// visit, in addition to expansionPerByte for each byte read.
	maxExpansion     = 1 << 25
	expansionPerByte = 64
	maxCases         = 4096      // the number of nodes that multiplying out the ites of one product may make
	maxNamesakes     = 256       // the number of constants that share a name
	maxPairwise      = 2800      // the number of arguments of a distinct in format 1
	maxPush          = 10_000    // the number of scopes that one push opens
	maxScopes        = 1_000_000 // the number of scopes open at once
)

// Symbols returns the variables of sort Bool, Int or Real in scope, in the order of their
// declaration. The result is valid until the next command is read.
func (r *Reader) Symbols() []term.Term {
	return current(r, r.symbols, r.lingerers.symbols, func(symbol term.Term) (string, bool) {
		return r.terms.Name(symbol), r.Variable(r.terms.Name(symbol)) == symbol
	})
}

// Signatures is like Symbols, for the functions and the other constants.
func (r *Reader) Signatures() []Signature {
	return current(r, r.signatures, r.lingerers.signatures, func(s Signature) (string, bool) {
		if len(s.Parameters) > 0 {
			return s.Name + "|", true
		}
		return r.terms.Name(s.Symbol), r.Variable(r.terms.Name(s.Symbol)) == s.Symbol
	})
}

// current returns the declarations after the first few, which linger. Once any of those is in use, it
// returns the last one of each name that is still valid.
func current[E any](r *Reader, declared []E, lingerers int, identify func(E) (name string, valid bool)) (list []E) {
	if !r.revived {
		return declared[lingerers:]
	}
	seen := map[string]bool{}
	for _, d := range slices.Backward(declared) {
		if name, valid := identify(d); valid && !seen[name] {
			seen[name], list = true, append(list, d)
		}
	}
	slices.Reverse(list)
	return list
}

// Labels returns the names in scope that :named gave, in order. The result is valid until the next command is read.
func (r *Reader) Labels() []Label { return r.labels }

// Lookup returns the variable, constant or named term in scope with this name.
func (r *Reader) Lookup(name string) (term.Term, bool) {
	t := r.names.Value(r.names.Find([]byte(name))).term
	if _, lingers := r.wrapperOf(t, lingering); lingers {
		return 0, false
	}
	return r.unwrap(t), t != 0
}

// Variable returns the symbol in scope that has this name in a certificate, or 0.
func (r *Reader) Variable(name string) term.Term {
	declared, _, _ := strings.Cut(name, "|")
	t := r.names.Value(r.names.Find([]byte(declared))).term
	if w, ok := r.wrapperOf(t, lingering); ok {
		t = w.operand
	}
	for _, t := range r.namesakes(t) {
		symbol := r.unwrap(t)
		if symbol != t && r.terms.Op(symbol) == term.OpMod {
			symbol = r.terms.Args(symbol)[0]
		}
		if r.terms.Op(symbol) == term.OpSymbol && r.terms.Name(symbol) == name {
			return symbol
		}
	}
	return 0
}

// Extended reports whether the commands so far, queries aside, go beyond the language of certificate format 1.
func (r *Reader) Extended() bool { return r.extended }

// query reads a command that changes no assertion, so that reading can go on after a fault in it.
func (r *Reader) query() {
	name, extended, revived := string(r.lex.text()), r.extended, r.revived
	if r.cmd.Kind, r.lex.harmless = queryKind(name), name != "set-option"; r.cmd.Kind == 0 {
		r.fail(r.lex.at, "the command %s is not supported", text.Mention(name))
	}
	err := text.Catch(func() {
		r.queryArguments(name)
		r.endCommand()
	})
	for r.lex.depth > 0 && r.lex.next() != endToken { // even past a control character
	}
	if fault, ok := errors.AsType[*text.Error](err); ok && r.abandon() {
		r.cmd, err = Command{Kind: CommandFailed, Pos: r.cmd.Pos, Err: fault}, nil
	}
	r.extended, r.revived = extended, revived
	text.Abort(err)
}

func (r *Reader) queryArguments(name string) {
	switch r.cmd.Kind {
	case CommandSetLogic:
		r.cmd.Name = string(r.expectSymbol("the name of a logic"))
	case CommandSetInfo, CommandGetInfo, CommandGetOption:
		r.attribute()
	case CommandSetOption:
		r.attribute()
		r.setOption()
	case CommandGetValue:
		for token := range r.list("a list of terms") {
			t, text := r.termAndText(token)
			r.cmd.Terms, r.cmd.Texts = append(r.cmd.Terms, r.unwrap(t)), append(r.cmd.Texts, text)
			r.cmd.Domains = append(r.cmd.Domains, r.domain(r.sortOf(t)))
		}
	case CommandEval:
		t := r.term(r.lex.next())
		r.cmd.Term, r.cmd.Domains = r.unwrap(t), []Domain{r.domain(r.sortOf(t))}
		r.skipTo(0)
	case CommandEcho:
		r.expect(stringToken, "a string")
		r.cmd.Value = string(r.lex.text())
		r.cmd.Text = strings.ReplaceAll(r.cmd.Value[1:len(r.cmd.Value)-1], `""`, `"`)
	default:
		r.cmd.Name = name
		r.skipTo(0)
	}
}

// attribute reads a keyword, and as its value all the rest of the command.
func (r *Reader) attribute() {
	if token := r.lex.next(); !r.lex.isKeyword(token) {
		r.unexpected(token, "a keyword such as :status")
	}
	r.cmd.Keyword = string(r.lex.text())
	r.lex.hold()
	length := 0
	for r.inside(); r.lex.depth > 0; r.inside() {
		if length == 0 {
			r.lex.hold()
		}
		length = r.lex.pos - r.lex.held
	}
	r.cmd.Value = r.lex.release()[:length]
}

// setOption acts on the options that concern reading.
func (r *Reader) setOption() {
	on := r.cmd.Value == "true"
	switch r.cmd.Keyword {
	case ":produce-assertions", ":interactive-mode":
		r.keepAssertions = on
	case ":opt.priority":
		word := strings.Trim(r.cmd.Value, `|"`)
		if !slices.Contains([]string{"lex", "box", "pareto"}, word) || !slices.Contains([]string{word, "|" + word + "|", `"` + word + `"`}, r.cmd.Value) {
			r.fail(r.cmd.Pos, ":opt.priority takes lex or box")
		}
		r.priority, r.cmd.Value = word, word
	case ":global-declarations", ":global-decls":
		if !on && r.cmd.Value != "false" {
			r.fail(r.cmd.Pos, "%s takes true or false", r.cmd.Keyword)
		}
		if on != r.global && r.depth > 0 {
			r.fail(r.cmd.Pos, "%s cannot change inside a push", r.cmd.Keyword)
		}
		r.global = on
	}
}

var queryNames = [...]string{
	CommandSetLogic: "set-logic", CommandSetInfo: "set-info", CommandSetOption: "set-option", CommandGetInfo: "get-info",
	CommandGetOption: "get-option", CommandGetModel: "get-model", CommandGetValue: "get-value", CommandEval: "eval",
	CommandGetAssignment: "get-assignment", CommandGetAssertions: "get-assertions", CommandGetUnsatCore: "get-unsat-core",
	CommandGetUnsatAssumptions: "get-unsat-assumptions", CommandGetObjectives: "get-objectives", CommandEcho: "echo",
}

// queryKind returns 0 if the command is not known to leave the assertions alone.
func queryKind(name string) CommandKind {
	kind := slices.Index(queryNames[:], name)
	if kind < 0 && (strings.HasPrefix(name, "get-") ||
		slices.Contains([]string{"apply", "display", "help", "help-tactic", "labels", "simplify", "compute-interpolant"}, name)) {
		return CommandUnsupported
	}
	return CommandKind(max(kind, 0))
}
