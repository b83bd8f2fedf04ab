package smtlib

import (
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

	// Keep is a length to which the caller may now truncate the Terms: the
	// reader refers to no later term. It is the length at the matching push,
	// unless a global declaration was made since.
	Keep int
}

// Label is a name that :named gave to a term.
type Label struct {
	Name string
	Term term.Term
}
