package smtlib

import (
	"errors"
	"slices"
	"strings"

	"github.com/linproof/linproof/format/internal/text"
)

// query reads a command that changes no assertion, so that reading can go on
// after a fault in it.
func (r *Reader) query() {
	name, extended, revived := string(r.lex.text()), r.extended, r.revived
	if r.cmd.Kind, r.lex.harmless = queryKind(name), name != "set-option"; r.cmd.Kind == 0 {
		r.fail(r.lex.at, "the command %s is not supported", text.Mention(name))
	}
	err := text.Catch(func() {
		r.queryArguments(name)
		r.endCommand()
	})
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
		if value := r.cmd.Value; value != "lex" && value != "box" && value != "pareto" {
			r.fail(r.cmd.Pos, ":opt.priority takes lex or box")
		}
		r.priority = r.cmd.Value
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
