// Package format holds what a solver and a checker must agree on: exact
// numbers, the term graph, the readers for SMT-LIB, MPS, LP and OPB, and the
// syntax of certificates.
//
// It is trusted code, so it uses no floating point, cgo or unsafe. Readers
// expand let and define-fun, check sorts and linearity, and simplify nothing.
// No reader recurses on its input, and each refuses what lies past the limits
// that SPEC.md states.
//
// This package only names what the packages under internal/ implement.
package format
