package corpus

import (
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/linproof/linproof/corpus/internal/generate"
)

var domains = map[string]generate.Domain{
	"boxed": generate.Boxed, "integers": generate.Integers, "reals": generate.Reals, "mixed": generate.Mixed,
}

func forEachDomain(t *testing.T, test func(*testing.T, generate.Domain)) {
	for name, domain := range domains {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, domain)
		})
	}
}

func TestRandomFormulasAgainstBruteForce(t *testing.T) {
	// The cube test alone may answer unknown, so it is left out.
	for _, engine := range []string{"auto", "branch", "cuts", "hermite", "lattice", "omega", "mip"} {
		t.Run(engine, func(t *testing.T) {
			t.Parallel()
			for _, seed := range seeds(2) {
				formula := generate.NewFormula(seed, generate.Boxed)
				if got, want := answer(t, seed, "random.smt2", formula.Text, engine), formula.BruteForce(); got != want {
					t.Fatalf("seed %d: got %s, want %s\n%s", seed, got, want, formula.Text)
				}
			}
		})
	}
}

func TestRandomProgramsAgainstBruteForce(t *testing.T) {
	for _, seed := range seeds(1) {
		text, want := generate.SmallProgram(seed)
		if got := answer(t, seed, "random.lp", text, ""); got != want {
			t.Fatalf("seed %d: got %s, want %s\n%s", seed, got, want, text)
		}
	}
}

func TestRandomFormulasAreCertified(t *testing.T) {
	forEachDomain(t, func(t *testing.T, domain generate.Domain) {
		for _, seed := range seeds(1) {
			answer(t, seed, "random.smt2", generate.NewFormula(seed, domain).Text, "")
		}
	})
}

func TestRandomCircuitsAndProgramsAreCertified(t *testing.T) {
	for _, seed := range seeds(2) {
		size := 1 + int(seed%12)
		answer(t, seed, "circuit.smt2", generate.Circuit(seed, size), "")
		answer(t, seed, "program.lp", generate.MixedProgram(seed, size), "")
	}
}

func TestRandomFormulasAgainstZ3(t *testing.T) {
	if _, err := exec.LookPath("z3"); err != nil {
		t.Skip("z3 is not installed")
	}
	// Older versions of z3 lack (_ divisible n).
	divisible := regexp.MustCompile(`\(_ divisible (\d+)\)`)
	const preamble = "(set-option :timeout 500)(define-fun divides ((n Int) (t Int)) Bool (= (mod t n) 0))\n"
	forEachDomain(t, func(t *testing.T, domain generate.Domain) {
		script := preamble
		for _, seed := range seeds(4) {
			script += "(push)\n" + divisible.ReplaceAllString(generate.NewFormula(seed, domain).Text, "divides $1") + "(pop)\n"
		}
		z3 := exec.CommandContext(t.Context(), "z3", "-in")
		z3.Stdin = strings.NewReader(script)
		output, err := z3.Output()
		wanted := strings.Fields(string(output))
		if err != nil || len(wanted) != len(seeds(4)) {
			t.Fatalf("z3: %v: %s", err, output)
		}
		for i, seed := range seeds(4) {
			text := generate.NewFormula(seed, domain).Text
			if got := answer(t, seed, "random.smt2", text, ""); got != wanted[i] && wanted[i] != "unknown" {
				t.Fatalf("seed %d: got %s, and z3 says %s\n%s", seed, got, wanted[i], text)
			}
		}
	})
}

// TestRandomOptima relies on the checker, which accepts an optimum only with a model and a
// refutation of anything better. What is left is sat, for a best value that is not attained.
func TestRandomOptima(t *testing.T) {
	forEachDomain(t, func(t *testing.T, domain generate.Domain) {
		for _, seed := range seeds(4) {
			text := generate.NewFormula(seed, domain).Text
			objective := fmt.Sprintf("(%s (+ x (ite p 2 0)))\n", []string{"minimize", "maximize"}[seed%2])
			lines := mustCertify(t, seed, "random.smt2", text+objective+"(check-sat)\n(get-objectives)\n", "")
			integral := domain == generate.Boxed || domain == generate.Integers
			if lines[0] != lines[1] || lines[0] == "sat" && integral && !strings.HasPrefix(lines[2], "(objectives") {
				t.Fatalf("seed %d: got %q\n%s%s", seed, lines, text, objective)
			}
		}
	})
}

func TestRandomDialoguesAgainstFreshSolving(t *testing.T) {
	item := regexp.MustCompile(`\(not \w+\)|\w+`)
	forEachDomain(t, func(t *testing.T, domain generate.Domain) {
		for _, seed := range seeds(20) {
			dialogue := generate.NewDialogue(seed, domain, 80)
			lines := mustCertify(t, seed, "dialogue.smt2", dialogue.Text, "")
			for i, question := range dialogue.Questions {
				got, core, assumptions := lines[3*i], item.FindAllString(lines[3*i+1], -1), item.FindAllString(lines[3*i+2], -1)
				everything := func(string) bool { return true }
				if want := answer(t, seed, "fresh.smt2", question.Afresh(everything), ""); got != want {
					t.Fatalf("seed %d: answer %d is %s, but afresh %s\n%s", seed, i+1, got, want, dialogue.Text)
				}
				if got != "unsat" {
					continue
				}
				alone := question.Afresh(func(name string) bool {
					if slices.Contains(question.Assumptions, name) {
						return slices.Contains(assumptions, name)
					}
					return slices.Contains(core, name)
				})
				if answer(t, seed, "core.smt2", alone, "") != "unsat" {
					t.Fatalf("seed %d: core %d, %v, is satisfiable\n%s", seed, i+1, core, dialogue.Text)
				}
			}
		}
	})
}
