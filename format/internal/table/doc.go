// Package table holds the containers of the readers: a hash index, a table of names,
// and slices that grow by doubling.
package table
