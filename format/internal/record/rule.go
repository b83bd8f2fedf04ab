package record

// Rule names the inference that justifies a step. SPEC.md defines each one.
type Rule uint8

// The rules of certificate format 1.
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
	RuleIteCases: "ite-cases",
}

// String returns the rule's name in a certificate.
func (r Rule) String() string { return ruleNames[r] }

// Answer is what a claim says about a question.
type Answer uint8

// The answers. Unsat and Infeasible mean the same; the second is the word for a model.
const (
	Unknown Answer = iota
	Sat
	Unsat
	Infeasible
	Optimal
	Unbounded
)

var answerNames = [...]string{
	Unknown: "unknown", Sat: "sat", Unsat: "unsat", Infeasible: "infeasible", Optimal: "optimal", Unbounded: "unbounded",
}

// String returns the answer's word in a certificate.
func (a Answer) String() string { return answerNames[a] }

// hasStep reports whether a claim of this answer names a refutation.
func (a Answer) hasStep() bool { return a == Unsat || a == Infeasible || a == Optimal }
