package text

import (
	"path/filepath"
	"strings"
)

// Syntax is the language of an input.
type Syntax uint8

// The languages that are read.
const (
	SMTLIB Syntax = iota
	MPS
	LP
	OPB
)

// String returns the usual extension: "smt2", "mps", "lp" or "opb".
func (s Syntax) String() string { return [...]string{"smt2", "mps", "lp", "opb"}[s] }

// LookupSyntax returns the syntax whose String is name.
func LookupSyntax(name string) (Syntax, bool) {
	for s := SMTLIB; s <= OPB; s++ {
		if s.String() == name {
			return s, true
		}
	}
	return SMTLIB, false
}

// SyntaxOf returns the syntax that the extension of path names, in any letter
// case and before any .gz, .bz2 or .zst.
func SyntaxOf(path string) (Syntax, bool) {
	path = strings.ToLower(path)
	switch ending := filepath.Ext(path); ending {
	case ".gz", ".bz2", ".zst":
		path = strings.TrimSuffix(path, ending)
	}
	return LookupSyntax(strings.TrimPrefix(filepath.Ext(path), "."))
}
