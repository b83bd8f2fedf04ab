package engine

// Kind selects the technique for integer problems.
type Kind uint8

// The engines, in the order of Names.
const (
	Auto Kind = iota
	Branch
	Cuts
	Hermite
	Lattice
	Cube
	Omega
	MIP
)

// Names returns the name of each Kind.
func Names() []string {
	return []string{"auto", "branch", "cuts", "hermite", "lattice", "cube", "omega", "mip"}
}

// Guide selects the floating-point solver whose hints exact arithmetic confirms.
type Guide uint8

// The guides, in the order of GuideNames.
const (
	GuideBuiltin Guide = iota
	GuideGLPK
	GuideNone
)

// GuideNames returns the name of each Guide.
func GuideNames() []string { return []string{"builtin", "glpk", "none"} }

// Options are the user's choices; the zero value is the default.
type Options struct {
	Engine Kind
	LP     Guide

	// Bounds says that a search which is cut short will be asked to prove a bound.
	Bounds bool
}
