package session

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/linproof/linproof/format"
)

// Z3Version is the version of z3 that a session answers as.
const Z3Version = "4.13.0"

// Z3 holds the parameters of z3's command line, which a reset does not undo.
type Z3 struct{ parameters [][2]string }

// Set adds a parameter such as smt.random_seed=3.
func (z *Z3) Set(name, value string) error {
	keyword := ":" + name
	// The checker reads the script alone, so what changes its meaning must stand there.
	if name := z3Name(keyword); name == "opt.priority" && value != "lex" || strings.HasPrefix(name, "global_decl") {
		return fmt.Errorf("this changes what a script means, so it must stand there, as (set-option %s %s)", keyword, value)
	}
	if err := (&Script{Session: &Session{}}).setZ3Option(keyword, value); err != nil {
		return err
	}
	z.parameters = append(z.parameters, [2]string{keyword, value})
	return nil
}

func (s *Script) applyZ3Parameters() {
	if s.config.Z3 != nil {
		for _, p := range s.config.Z3.parameters {
			s.setZ3Option(p[0], p[1]) // Set has tried it
		}
	}
}

// z3Options are those of z3's own options that show in the responses.
type z3Options struct {
	compliant, dumpModels, decimal bool
	places                         *int // of a decimal; nil for z3's default
}

// z3Name returns the one spelling of a parameter, which z3 takes in any case and with - for _.
func z3Name(keyword string) string {
	return strings.ReplaceAll(strings.ToLower(strings.TrimPrefix(keyword, ":")), "-", "_")
}

// z3's global parameters, and its modules, whose parameters only tune its search or its layout.
const (
	z3Knobs = " auto_config ctrl_c debug_ref_count dot_proof_file encoding expand_definitions int_real_coercions " +
		"memory_high_watermark memory_high_watermark_mb memory_max_alloc_count memory_max_size model model_compress " +
		"model_validate print_warning produce_proofs proof reproducible_resource_limit rlimit stats trace trace_file_name " +
		"type_check verbose warning well_sorted_check "
	z3Modules = " ackermannization algebraic combined_solver fixedpoint fp lp model model_evaluator nlsat nnf opt parallel " +
		"parser pi pp rcf rewriter sat sls smt solver tactic "
	// Unless they are false, these ask for answers or responses that are not to be had.
	z3Refused = " model.v1 model.v2 numeral_as_real smt.arith.ignore_int "
)

func listed(list, word string) bool { return strings.Contains(list, " "+word+" ") }

func (s *Script) setZ3Option(keyword, value string) (err error) {
	name, o := z3Name(keyword), &s.options
	flag := func(into *bool) error {
		if value != "true" && value != "false" {
			return errors.New(keyword + " takes true or false")
		}
		*into = value == "true"
		return nil
	}
	module, _, dotted := strings.Cut(name, ".")
	switch {
	case listed(z3Refused, name) && value != "false":
		return errors.New(keyword + " is not supported")
	case name == "smtlib2_compliant":
		err = flag(&o.compliant)
		o.on[printSuccess] = o.on[printSuccess] || o.compliant
		return err
	case name == "dump_models":
		return flag(&o.dumpModels)
	case name == "pp.decimal":
		return flag(&o.decimal)
	case name == "pp.decimal_precision":
		places, err := strconv.ParseUint(value, 10, 16)
		if err != nil {
			return errors.New(keyword + " takes a numeral up to 65535")
		}
		o.places = new(int(places))
		return nil
	case name == "unsat_core":
		keyword = ":produce-unsat-cores"
	case name == "timeout" || name == "smt.timeout" || name == "solver.timeout" || name == "opt.timeout":
		keyword = ":timeout"
	case name == "opt.priority" || strings.HasPrefix(name, "global_decl"):
		// The reader acts on these in one spelling only, so any other is refused below.
	case listed(z3Knobs, name) || listed(z3Refused, name) || dotted && listed(z3Modules, module):
		return nil
	default:
		keyword = ":" + strings.ReplaceAll(name, "_", "-")
	}
	response, err := s.setOption(keyword, value)
	if response == unsupported {
		return fmt.Errorf("unknown parameter %s", format.Printable(keyword))
	}
	return err
}

// decimalText spells a real as :pp.decimal asks: cut off after some places, with ? if that loses any.
func (o *z3Options) decimalText(x format.Number) string {
	if x.Sign() < 0 {
		return "(- " + o.decimalText(x.Neg()) + ")"
	}
	text, rest, places := append(x.Floor().Append(nil), '.'), x.Sub(x.Floor()), 10
	if o.places != nil {
		places = *o.places
	}
	for first := true; first || places > 0 && !rest.IsZero(); first, places = false, places-1 {
		rest = rest.Mul(format.Integer(10))
		text, rest = rest.Floor().Append(text), rest.Sub(rest.Floor())
	}
	if !rest.IsZero() {
		text = append(text, '?')
	}
	return string(text)
}
