package record

// Rule names the inference that justifies a step. SPEC.md defines each one.
type Rule uint8

// The rules. Those from RuleCongruence on need format 2.
const (
	RuleGiven Rule = iota
	RuleOrElim
	RuleImpliesElim
	RuleAndIntro
	RuleAndElim
	RuleOrIntro
	RuleImpliesIntro
	RuleNot
	RuleIff
	RuleXor
	RuleIte
	RuleUnfold
	RuleResolve
	RuleFarkas
	RuleTrichotomy
	RuleGomory
	RuleMIR
	RuleBranch
	RuleRealShadow
	RuleDarkShadow
	RuleGrayShadow
	RuleIteDef
	RuleAbs
	RuleDiv
	RuleMod
	RuleToInt
	RuleIteCases
	RuleCongruence
	RuleTransitivity

	// RuleCount is the number of rules.
	RuleCount = iota
)

var ruleNames = [RuleCount]string{
	RuleGiven: "given", RuleOrElim: "or-elim", RuleImpliesElim: "implies-elim", RuleAndIntro: "and-intro",
	RuleAndElim: "and-elim", RuleOrIntro: "or-intro", RuleImpliesIntro: "implies-intro", RuleNot: "not",
	RuleIff: "iff", RuleXor: "xor", RuleIte: "ite", RuleUnfold: "unfold", RuleResolve: "resolve",
	RuleFarkas: "farkas", RuleTrichotomy: "trichotomy", RuleGomory: "gomory", RuleMIR: "mir", RuleBranch: "branch",
	RuleRealShadow: "real-shadow", RuleDarkShadow: "dark-shadow", RuleGrayShadow: "gray-shadow",
	RuleIteDef: "ite-def", RuleAbs: "abs", RuleDiv: "div", RuleMod: "mod", RuleToInt: "to_int",
	RuleIteCases: "ite-cases", RuleCongruence: "congruence", RuleTransitivity: "transitivity",
}

// String returns the rule's name in a certificate.
func (r Rule) String() string { return ruleNames[r] }

// Answer is what a claim says about a question.
type Answer uint8

// The answers. Unsat and Infeasible mean the same; the second is the word for a model.
// Those from Infimum on need format 2.
const (
	Unknown Answer = iota
	Sat
	Unsat
	Infeasible
	Optimal
	Unbounded
	Infimum
	Supremum
	Bounds
)

var answerNames = [...]string{
	Unknown: "unknown", Sat: "sat", Unsat: "unsat", Infeasible: "infeasible", Optimal: "optimal", Unbounded: "unbounded",
	Infimum: "infimum", Supremum: "supremum", Bounds: "bounds",
}

// String returns the answer's word in a certificate.
func (a Answer) String() string { return answerNames[a] }

// hasValue reports whether a claim of this answer names the best value.
func (a Answer) hasValue() bool { return a == Optimal || a == Infimum || a == Supremum }

// hasStep reports whether a claim of this answer must name a refutation.
func (a Answer) hasStep() bool { return a == Unsat || a == Infeasible || a.hasValue() }
