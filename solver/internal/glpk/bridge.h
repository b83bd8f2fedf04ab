//go:build glpk

// Every call into GLPK goes through one of these functions. Each catches
// GLPK's errors with a longjmp to its own frame, so none crosses Go's stack.
// After an error, bridge.failed is set and only bridge_close does anything.

#ifndef LINPROOF_BRIDGE_H
#define LINPROOF_BRIDGE_H

#include <glpk.h>
#include <setjmp.h>
#include <stdint.h>

typedef struct {
	glp_prob *lp;
	glp_tree *tree;  // while a search runs
	jmp_buf *escape; // the innermost guarded call
	uintptr_t owner; // a cgo.Handle
	int serial;      // the last number given to a node
	int failed;
} bridge;

// What GLPK knows of one variable. Variables are the columns and then the rows.
typedef struct {
	double lower, upper, value, dual;
	int status;
} bridge_variable;

// Tells whether each thread has a state of its own. If not, the process has one.
int bridge_thread_local(void);
bridge *bridge_open(uintptr_t owner);
void bridge_close(bridge *b);

void bridge_add_column(bridge *b, double lower, double upper, double cost, int integer);
// As always in GLPK, the arrays and the columns in them count from 1.
void bridge_add_row(bridge *b, double lower, double upper, int length, const int *index, const double *value);
// Scales the problem, and sets a basis: the one in status if that is not NULL.
void bridge_prepare(bridge *b, const int *status);
// Takes at most limit steps of the simplex method, and returns glp_simplex's code.
int bridge_simplex(bridge *b, int limit);
// Runs branch and bound. Giving up counts as an error, but being told to stop does not.
void bridge_search(bridge *b);

void bridge_read(bridge *b, bridge_variable *variables);
double bridge_objective(bridge *b);
int bridge_iterations(bridge *b);
// Fills weights, from 1, with the row of the basis inverse that belongs to a basic column.
void bridge_inverse_row(bridge *b, int column, double *weights);

#endif
