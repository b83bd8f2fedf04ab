// Package model reads MPS, LP and OPB. A proof about an SMT-LIB script does not rest on it.
package model
