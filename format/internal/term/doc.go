// Package term holds the term graph: operators, sorts, printing, and linear forms.
package term
