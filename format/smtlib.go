package format

import (
	"io"

	"github.com/linproof/linproof/format/internal/smtlib"
)

// Reader reads SMT-LIB 2.6 commands from a stream. It keeps the declarations,
// definitions and scopes, and builds the terms; the caller keeps the assertions.
type Reader = smtlib.Reader

// NewReader returns a reader of the UTF-8 text in, which adds to terms. Errors
// name file.
func NewReader(terms *Terms, in io.Reader, file string) *Reader {
	return smtlib.NewReader(terms, in, file)
}

// CommandKind tells SMT-LIB commands apart.
type CommandKind = smtlib.CommandKind

// The kinds of command. Each comment names the fields of [Command] that it sets.
const (
	CommandAssert              = smtlib.CommandAssert          // Term; Name, if the whole is :named; Text, under :produce-assertions
	CommandCheckSat            = smtlib.CommandCheckSat        // Terms and Texts: the assumptions, if any; Objectives, Box; Value: a check-sat-using, from its name on
	CommandPush                = smtlib.CommandPush            // Count
	CommandPop                 = smtlib.CommandPop             // Count, which is never more than is open; Keep
	CommandReset               = smtlib.CommandReset           // Keep
	CommandResetAssertions     = smtlib.CommandResetAssertions // Keep
	CommandDeclare             = smtlib.CommandDeclare         // Term and Name: a variable
	CommandDefine              = smtlib.CommandDefine          // Name: a function, constant or sort that only the reader needs
	CommandMinimize            = smtlib.CommandMinimize        // Term, Text
	CommandMaximize            = smtlib.CommandMaximize        // Term, Text
	CommandSetLogic            = smtlib.CommandSetLogic        // Name
	CommandSetInfo             = smtlib.CommandSetInfo         // Keyword, Value
	CommandSetOption           = smtlib.CommandSetOption       // Keyword, Value
	CommandGetInfo             = smtlib.CommandGetInfo         // Keyword
	CommandGetOption           = smtlib.CommandGetOption       // Keyword
	CommandGetModel            = smtlib.CommandGetModel
	CommandGetValue            = smtlib.CommandGetValue // Terms, Texts, Domains
	CommandEval                = smtlib.CommandEval     // Term, Domains: z3's (eval term)
	CommandGetAssignment       = smtlib.CommandGetAssignment
	CommandGetAssertions       = smtlib.CommandGetAssertions
	CommandGetUnsatCore        = smtlib.CommandGetUnsatCore
	CommandGetUnsatAssumptions = smtlib.CommandGetUnsatAssumptions
	CommandGetObjectives       = smtlib.CommandGetObjectives
	CommandEcho                = smtlib.CommandEcho // Value: the string as written, with its quotes; Text: its content
	CommandExit                = smtlib.CommandExit
	CommandUnsupported         = smtlib.CommandUnsupported // Name: a query that changes nothing, such as get-proof
	CommandFailed              = smtlib.CommandFailed      // Err: a faulty command that changed nothing; reading may go on
	CommandAssertSoft          = smtlib.CommandAssertSoft  // Term: the penalty (ite assertion 0 weight); Name: its group
)

// Command is one SMT-LIB command.
type Command = smtlib.Command

// Label is a name that :named gave to a term.
type Label = smtlib.Label

// Objective is a term to minimise or maximise.
type Objective = smtlib.Objective

// Domain is a sort as a script knows it.
type Domain = smtlib.Domain

// Signature describes a declared function, or a constant that [Reader.Symbols] leaves out.
type Signature = smtlib.Signature
