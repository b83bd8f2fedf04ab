package smtlib

import (
	"errors"
	"strings"

	"github.com/linproof/linproof/format/internal/text"
)

// query reads a command that changes no assertion, so that reading can go on
// after a fault in it.
func (r *Reader) query() error {
	defer func(extended, revived bool) { r.extended, r.revived = extended, revived }(r.extended, r.revived)
	var err error
	r.lex.harmless = string(r.lex.text()) != "set-option"
	switch name := string(r.lex.text()); name {
	case "set-logic":
		r.cmd.Kind = CommandSetLogic
		if err = r.expectSymbol("the name of a logic"); err == nil {
			r.cmd.Name = string(r.lex.symbol())
		}
	case "set-info":
		err = r.attribute(CommandSetInfo)
	case "set-option":
		if err = r.attribute(CommandSetOption); err == nil {
			err = r.setOption()
		}
	case "get-info":
		err = r.attribute(CommandGetInfo)
	case "get-option":
		err = r.attribute(CommandGetOption)
	case "get-value":
		r.cmd.Kind = CommandGetValue
		err = r.list("a list of terms", r.termToEvaluate)
	case "eval":
		r.cmd.Kind = CommandEval
		if r.cmd.Term, err = r.term(r.lex.next()); err == nil {
			r.cmd.Term, r.cmd.Domains = r.unwrap(r.cmd.Term), []Domain{r.domain(r.sortOf(r.cmd.Term))}
			err = r.skipTo(0)
		}
	case "echo":
		err = r.echo()
	default:
		if r.cmd.Kind = plainQuery(name); r.cmd.Kind == 0 {
			return r.fail(r.lex.at, "the command %s is not supported", text.Mention(name))
		}
		r.cmd.Name = name
		err = r.skipTo(0)
	}
	if err == nil {
		err = r.endCommand()
	}
	fault, ok := errors.AsType[*text.Error](err)
	if !ok || r.abandon() != nil {
		return err
	}
	r.cmd = Command{Kind: CommandFailed, Pos: r.cmd.Pos, Err: fault}
	return nil
}

// plainQuery returns the kind of a query whose arguments, if any, are not read,
// or 0 if the command is not known to leave the assertions alone.
func plainQuery(name string) CommandKind {
	switch name {
	case "get-model":
		return CommandGetModel
	case "get-assignment":
		return CommandGetAssignment
	case "get-assertions":
		return CommandGetAssertions
	case "get-unsat-core":
		return CommandGetUnsatCore
	case "get-unsat-assumptions":
		return CommandGetUnsatAssumptions
	case "get-objectives":
		return CommandGetObjectives
	case "apply", "display", "help", "help-tactic", "labels", "simplify", "compute-interpolant":
		return CommandUnsupported
	}
	if strings.HasPrefix(name, "get-") {
		return CommandUnsupported
	}
	return 0
}

func (r *Reader) termToEvaluate(first tokenKind) error {
	t, text, err := r.termAndText(first)
	if err == nil {
		r.cmd.Terms, r.cmd.Texts = append(r.cmd.Terms, r.unwrap(t)), append(r.cmd.Texts, text)
		r.cmd.Domains = append(r.cmd.Domains, r.domain(r.sortOf(t)))
	}
	return err
}

// attribute reads a keyword, and as its value all the rest of the command.
func (r *Reader) attribute(kind CommandKind) error {
	r.cmd.Kind = kind
	if token := r.lex.next(); !r.lex.isKeyword(token) {
		return r.unexpected(token, "a keyword such as :status")
	}
	r.cmd.Keyword = string(r.lex.text())
	r.lex.hold()
	length := 0
	for {
		switch token := r.lex.next(); {
		case token == endToken || token == strayToken:
			return r.unexpected(token, "')'")
		case r.lex.depth == 0:
			r.cmd.Value = r.lex.release()[:length]
			return nil
		case length == 0:
			r.lex.hold()
		}
		length = r.lex.pos - r.lex.held
	}
}

// setOption acts on the options that concern reading.
func (r *Reader) setOption() error {
	on := r.cmd.Value == "true"
	switch r.cmd.Keyword {
	case ":produce-assertions", ":interactive-mode":
		r.keepAssertions = on
	case ":opt.priority":
		if value := r.cmd.Value; value != "lex" && value != "box" && value != "pareto" {
			return r.fail(r.cmd.Pos, ":opt.priority takes lex or box")
		}
		r.priority = r.cmd.Value
	case ":global-declarations", ":global-decls":
		if !on && r.cmd.Value != "false" {
			return r.fail(r.cmd.Pos, "%s takes true or false", r.cmd.Keyword)
		}
		if on != r.global && r.depth > 0 {
			return r.fail(r.cmd.Pos, "%s cannot change inside a push", r.cmd.Keyword)
		}
		r.global = on
	}
	return nil
}

func (r *Reader) echo() error {
	r.cmd.Kind = CommandEcho
	if err := r.expect(stringToken, "a string"); err != nil {
		return err
	}
	r.cmd.Value = string(r.lex.text())
	r.cmd.Text = strings.ReplaceAll(r.cmd.Value[1:len(r.cmd.Value)-1], `""`, `"`)
	return nil
}
