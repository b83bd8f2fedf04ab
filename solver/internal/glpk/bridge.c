//go:build glpk

#include "bridge.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "_cgo_export.h"

#define GUARD(b, ...)                       \
	do {                                    \
		jmp_buf here, *outer = (b)->escape; \
		(b)->escape = &here;                \
		if (!(b)->failed) {                 \
			if (setjmp(here) == 0) {        \
				__VA_ARGS__;                \
			}                               \
		}                                   \
		(b)->escape = outer;                \
	} while (0)

static void escape(void *info) {
	bridge *b = info;
	b->failed = 1;
	longjmp(*b->escape, 1);
}

static int silence(void *info, const char *text) { return 1; }

int bridge_thread_local(void) { return glp_config("TLS") != NULL; }

bridge *bridge_open(uintptr_t owner) {
	bridge *b = calloc(1, sizeof *b);
	if (b == NULL) return NULL;
	b->owner = owner;
	// 0 means a fresh environment; one that this thread already has is not ours to free.
	if (glp_init_env() != 0) {
		free(b);
		return NULL;
	}
	glp_term_hook(silence, NULL);
	glp_error_hook(escape, b);
	GUARD(b, b->lp = glp_create_prob());
	return b;
}

// Freeing the environment frees all that GLPK holds, and is the only call allowed after an error.
void bridge_close(bridge *b) {
	glp_free_env();
	free(b);
}

static int kind(double lower, double upper) {
	if (isinf(lower)) return isinf(upper) ? GLP_FR : GLP_UP;
	if (isinf(upper)) return GLP_LO;
	return lower == upper ? GLP_FX : GLP_DB;
}

void bridge_add_column(bridge *b, double lower, double upper, double cost, int integer) {
	GUARD(b, {
		int j = glp_add_cols(b->lp, 1);
		glp_set_col_bnds(b->lp, j, kind(lower, upper), lower, upper);
		glp_set_obj_coef(b->lp, j, cost);
		if (integer) glp_set_col_kind(b->lp, j, GLP_IV);
	});
}

void bridge_add_row(bridge *b, double lower, double upper, int length, const int *index, const double *value) {
	GUARD(b, {
		int i = glp_add_rows(b->lp, 1);
		glp_set_row_bnds(b->lp, i, kind(lower, upper), lower, upper);
		glp_set_mat_row(b->lp, i, length, index, value);
	});
}

static void prepare(glp_prob *lp, const int *status) {
	int n = glp_get_num_cols(lp), m = glp_get_num_rows(lp);
	glp_scale_prob(lp, GLP_SF_AUTO);
	if (status != NULL) {
		for (int j = 0; j < n; j++) glp_set_col_stat(lp, j + 1, status[j]);
		for (int i = 0; i < m; i++) glp_set_row_stat(lp, i + 1, status[n + i]);
		if (glp_factorize(lp) == 0) return;
	}
	glp_adv_basis(lp, 0);
}

void bridge_prepare(bridge *b, const int *status) { GUARD(b, prepare(b->lp, status)); }

int bridge_simplex(bridge *b, int limit) {
	volatile int code = GLP_EFAIL;
	GUARD(b, {
		glp_smcp settings;
		glp_init_smcp(&settings);
		settings.msg_lev = GLP_MSG_OFF;
		settings.it_lim = limit;
		code = glp_simplex(b->lp, &settings);
	});
	return code;
}

static int serial(bridge *b, int node) {
	if (node == 0) return 0;
	int *number = glp_ios_node_data(b->tree, node);
	if (*number == 0) *number = ++b->serial;
	return *number;
}

// GLPK offers to preprocess each node that it turns to, and asks for rows
// whenever it has solved the node's relaxation and not pruned it.
static void callback(glp_tree *tree, void *info) {
	bridge *b = info;
	b->tree = tree;
	int node = glp_ios_curr_node(tree), reason = glp_ios_reason(tree), proceed = 1;
	if (reason == GLP_IPREPRO || reason == GLP_IROWGEN) {
		double limit = glp_ios_node_bound(tree, glp_ios_best_node(tree));
		proceed = visitNode(b->owner, serial(b, node), serial(b, glp_ios_up_node(tree, node)), reason == GLP_IROWGEN, limit);
	}
	if (b->failed) escape(b);
	if (!proceed) glp_ios_terminate(tree);
}

// A relaxation without an optimum leaves nothing to search, which is no failure.
static int search(glp_prob *lp, const glp_iocp *settings) {
	if (glp_get_status(lp) != GLP_OPT) return 1;
	int code = glp_intopt(lp, settings);
	return code == 0 || code == GLP_ESTOP;
}

void bridge_search(bridge *b) {
	GUARD(b, {
		glp_iocp settings;
		glp_init_iocp(&settings);
		settings.msg_lev = GLP_MSG_OFF;
		settings.br_tech = GLP_BR_PCH;
		// Preprocessing and rounding would act without telling why.
		settings.pp_tech = GLP_PP_NONE;
		settings.sr_heur = GLP_OFF;
		settings.tol_int = 1e-6;
		settings.tol_obj = 1e-10;
		settings.cb_func = callback;
		settings.cb_info = b;
		settings.cb_size = sizeof(int);
		if (!search(b->lp, &settings)) b->failed = 1;
	});
}

static double widen(double bound) { return fabs(bound) == DBL_MAX ? bound * INFINITY : bound; }

static void read_variables(glp_prob *lp, bridge_variable *v) {
	for (int j = 1; j <= glp_get_num_cols(lp); j++) {
		*v++ = (bridge_variable){widen(glp_get_col_lb(lp, j)), widen(glp_get_col_ub(lp, j)),
		                         glp_get_col_prim(lp, j), glp_get_col_dual(lp, j), glp_get_col_stat(lp, j)};
	}
	for (int i = 1; i <= glp_get_num_rows(lp); i++) {
		*v++ = (bridge_variable){widen(glp_get_row_lb(lp, i)), widen(glp_get_row_ub(lp, i)),
		                         glp_get_row_prim(lp, i), glp_get_row_dual(lp, i), glp_get_row_stat(lp, i)};
	}
}

void bridge_read(bridge *b, bridge_variable *variables) { GUARD(b, read_variables(b->lp, variables)); }

double bridge_objective(bridge *b) {
	volatile double value = NAN;
	GUARD(b, value = glp_get_obj_val(b->lp));
	return value;
}

int bridge_iterations(bridge *b) {
	volatile int count = 0;
	GUARD(b, count = glp_get_it_cnt(b->lp));
	return count;
}

void bridge_inverse_row(bridge *b, int column, double *weights) {
	GUARD(b, {
		if (glp_bf_exists(b->lp) || glp_factorize(b->lp) == 0) {
			weights[glp_get_col_bind(b->lp, column + 1)] = 1;
			glp_btran(b->lp, weights);
		}
	});
}
