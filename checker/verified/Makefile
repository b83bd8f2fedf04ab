# Checks the proofs, extracts the checker, and builds ./check-verified.
# It needs Debian's coq, ocaml-findlib and libzarith-ocaml-dev.

THEORIES := $(wildcard theories/*.v)
COQFLAGS := -Q theories Linproof

# In the order of their dependencies.
MODULES := fault term unicode sha256 input embedded source lookalike \
	sexp smt_sort smt_operator smt_names smt_term smt_declare smt_script \
	model mps_line mps lp_token lp_cursor lp opb certificate report main
SOURCES := ocaml/native.ml build/kernel.mli build/kernel.ml $(MODULES:%=ocaml/%.ml) ocaml/stack.c

.PHONY: all clean
.DELETE_ON_ERROR:

all: check-verified build/assumptions.txt theories/Examples.vo

check-verified: $(SOURCES)
	cp $(filter ocaml/%,$^) build/
	cd build && ocamlfind ocamlopt -package zarith,unix -linkpkg -inline 200 -g \
		-w +a-4-40-41-42-44-45-50-70 -warn-error +a -strict-sequence $(notdir $^) -cclib -lpthread -o ../$@

# Extracted code is not held to the warnings.
build/kernel.ml: theories/Extract.v theories/Checker.vo | build
	cd build && coqc -q -noglob -Q ../theories Linproof ../$<
	sed -i.bak '1s/^/[@@@warning "-a"]/' build/kernel.ml build/kernel.mli

build/kernel.mli: build/kernel.ml ;

# The theorem rests on no axiom, and no proof is admitted, even of an example.
build/assumptions.txt: theories/Checker.vo $(THEORIES) | build
	! grep -nwE 'Admitted|Axiom|Parameter|Conjecture' $(THEORIES)
	echo 'Require Import Linproof.Checker. Print Assumptions soundness.' > build/Assumptions.v
	coqc -q -noglob $(COQFLAGS) build/Assumptions.v > $@
	test "$$(cat $@)" = 'Closed under the global context' || { cat $@; false; }

%.vo: %.v
	coqc -q -noglob $(COQFLAGS) $<

build/depend: $(THEORIES) | build
	coqdep $(COQFLAGS) $^ > $@

build:
	mkdir build

clean:
	rm -rf build check-verified theories/*.vo theories/*.vo[ks] theories/.*.aux .*.cache

ifneq ($(MAKECMDGOALS),clean)
include build/depend
endif
