// Package smtlib reads SMT-LIB scripts. A proof about a model does not rest on it.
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

// The limits on input. Past one, a reader stops with an error that names it.
const (
	// maxNesting is the depth of parentheses in SMT-LIB.
	maxNesting = 4_000_000
	// maxExpansion is the number of operands that expanding define-fun may
	// visit, in addition to expansionPerByte for each byte read.
	maxExpansion     = 1 << 25
	expansionPerByte = 64
	// maxCases is the number of nodes that multiplying out the ites of one product may make.
	maxCases = 4096
	// maxNamesakes is the number of constants that share a name.
	maxNamesakes = 256
	// maxPairwise is the number of arguments of a distinct in format 1.
	maxPairwise = 2800
	// maxPush is the number of scopes that one push opens.
	maxPush = 10_000
	// maxScopes is the number of scopes open at once.
	maxScopes = 1_000_000
)
