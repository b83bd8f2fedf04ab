// Package number holds exact rationals, sums of their products, and the two bounds on
// the work that they may take: the Account while reading, and the Meter while checking.
package number
