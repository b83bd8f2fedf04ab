// Package corpus holds the project's own problems, and the tests that try the solver and the
// checker together. It exports nothing.
//
// Each file under problems has its answer in problems/expected.tsv, or else in its :status; those
// under problems/refused must be refused. The random tests take -seeds and -first-seed:
//
//	go test ./corpus -run Random -seeds 100000
package corpus
