package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/files"
	"github.com/linproof/linproof/solver/internal/job"
)

// A call is CBC's command line, parsed. CBC runs its commands one after another; here they may
// amount to one model, solved once.
type call struct {
	job.Settings
	method    method
	minimize  bool // asked for in so many words, after the model was read
	printing  string
	solutions []solutionFile
	stop      bool
	help      bool
}

type method uint8

const (
	unasked method = iota
	relaxation
	branchAndCut
)

// A solutionFile is a request to write the answer, with the printingOptions then in force.
type solutionFile struct{ path, printing string }

// CBC takes any part of a command's name that goes as far as the mark here.
const (
	actions = "solv!e branch!AndCut initialS!olve dualS!implex primalS!implex barr!ier either!Simplex max!imize min!imize " +
		"stop quit exit end stat!istics help"
	parameters = "import direction sec!onds ratio!Gap solu!tion printi!ngOptions check"
	// The knobs tune a search in floating point, or end one earlier than it need be here.
	knobs = "allow!ableGap bscale chol!esky clique!Cuts combine!Solutions combine2!Solutions cost!Strategy crash cross!over " +
		"cutD!epth cuts!OnOff dense!Threshold depth!MiniBab dins divingC!oefficient divingF!ractional divingG!uided " +
		"divingL!ineSearch divingP!seudoCost divingS!ome divingV!ectorLength diveO!pt diveS!olves dualB!ound dualP!ivot " +
		"dualT!olerance dualize extra1 extra2 extra3 extra4 fact!orization feas!ibilityPump flow!CoverCuts GMI!Cuts " +
		"gomory!Cuts greedy!Heuristic heur!isticsOnOff hOp!tions hot!StartMaxIts idiot!Crash inc!rement " +
		"inf!easibilityWeight integerT!olerance knapsack!Cuts lagomory!Cuts latwomir!Cuts lift!AndProjectCuts " +
		"local!TreeSearch log!Level maxF!actor maxIt!erations maxN!odes maxSaved!Solutions maxSo!lutions mess!ages " +
		"mips!tart mipO!ptions mixed!IntegerRoundingCuts more!MipOptions multiple!RootPasses naive!Heuristics " +
		"node!Strategy output!Format passC!uts passF!easibilityPump passP!resolve passT!reeCuts pertV!alue perturb!ation " +
		"pivotAndC!omplement pivotAndF!ix preprocess presolve preT!olerance primalP!ivot primalT!olerance " +
		"primalW!eight probing!Cuts proximity!Search pumpT!une randomC!bcSeed randomi!zedRounding randomS!eed " +
		"reduce!AndSplitCuts reduce2!AndSplitCuts rens residual!CapacityCuts rins round!ingHeuristic scal!ing slog!Level " +
		"slow!cutpasses sos!Options spars!eFactor sprint!Crash strat!egy strong!Branching subs!titution thread!s " +
		"timeM!ode trust!PseudoCosts tune!PreProcess verbose two!MirCuts vnd!VariableNeighborhoodSearch zero!HalfCuts"
)

// complete returns the name in a list that word stands for, or "".
func complete(list, word string) string {
	for entry := range strings.FieldsSeq(list) {
		least, more, _ := strings.Cut(entry, "!")
		if name := least + more; len(word) >= len(least) && len(word) <= len(name) && strings.EqualFold(word, name[:len(word)]) {
			return name
		}
	}
	return ""
}

func parse(args []string) (c *call, err error) {
	c = &call{printing: "normal"}
	if c.Settings, err = job.ForStandIn("cbc"); err != nil {
		return nil, err
	}
	for i := 0; i < len(args) && !c.stop; i++ {
		arg := args[i]
		word, value, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		action, parameter := complete(actions, word), complete(parameters+" "+knobs, word)
		switch {
		case i == 0 && !strings.HasPrefix(arg, "-") && action == "" && parameter == "":
			err = c.set("import", arg)
		case action != "":
			err = c.act(action)
		case parameter == "":
			// Pyomo looks for the first words when it probes for AMPL.
			return nil, fmt.Errorf("no match for %s: the command is unknown, or would change the problem and is not supported", word)
		case hasValue:
			err = c.set(parameter, value)
		case i+1 == len(args):
			err = errors.New("a value must follow")
		default:
			i++
			err = c.set(parameter, args[i])
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", arg, err)
		}
	}
	if c.method == unasked && c.Path != "" && !c.stop {
		c.method = branchAndCut
	}
	if c.method != unasked && c.Path == "" {
		return nil, errors.New("there is no model to solve")
	}
	c.Reading.Relax = c.method == relaxation
	return c, nil
}

var errOnce = errors.New("one model is solved once, so this must come earlier")

func (c *call) act(action string) error {
	switch action {
	case "solve", "branchAndCut", "initialSolve", "dualSimplex", "primalSimplex", "barrier", "eitherSimplex":
		if len(c.solutions) > 0 {
			return errOnce
		} else if action == "solve" || action == "branchAndCut" {
			c.method = branchAndCut
		} else {
			c.method = max(c.method, relaxation)
		}
	case "maximize", "minimize":
		if c.method != unasked {
			return errOnce
		}
		c.Reading.Maximize, c.minimize = action == "maximize", action == "minimize" && c.Path != ""
	case "stop", "quit", "exit", "end":
		c.stop = true
	case "help":
		c.help = true
	}
	return nil
}

func (c *call) set(parameter, value string) (err error) {
	switch parameter {
	case "import":
		if c.Path != "" || c.method != unasked {
			return errOnce
		}
		if c.Path, c.Syntax = value, format.MPS; files.Kind(value) == "lp" {
			c.Syntax = format.LP
		}
	case "direction":
		if sense := complete("max!imize min!imize", value); sense != "" {
			return c.act(sense)
		}
		return errors.New("want min or max")
	case "seconds":
		seconds, err := strconv.ParseFloat(value, 64)
		if err != nil || math.IsNaN(seconds) {
			return errors.New("want a number of seconds")
		}
		// CBC's own words for no limit are -1 and 1e8.
		if c.Timeout = 0; seconds >= 0 && seconds < 1e8 {
			c.Timeout = max(time.Duration(seconds*float64(time.Second)), time.Millisecond)
		}
	case "ratioGap":
		if c.Gap, err = strconv.ParseFloat(value, 64); err != nil || !(c.Gap >= 0) || math.IsInf(c.Gap, 0) {
			return errors.New("want a share such as 1e-4")
		}
	case "printingOptions":
		if c.printing = complete("norm!al int!eger rows all", value); c.printing == "" {
			return errors.New("want normal, integer, rows or all")
		}
	case "solution":
		if c.method == unasked {
			return errors.New("nothing has been solved: put -solve or -initialSolve first")
		} else if job.IsInput(c.Path, value) {
			return errors.New("that is the model, and would be overwritten")
		}
		c.solutions = append(c.solutions, solutionFile{value, c.printing})
	case "check":
		if c.Check = value == "on"; !c.Check && value != "off" {
			return errors.New("want on or off")
		}
	}
	return nil
}
