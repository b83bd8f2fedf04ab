// Package smtlib reads SMT-LIB scripts. A proof about a model does not rest on it.
package smtlib
