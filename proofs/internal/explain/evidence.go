package explain

import (
	"fmt"
	"strconv"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// values lists a model or a ray.
func values(list []derivation.Value) []line {
	lines := make([]line, len(list))
	for i, v := range list {
		value := v.Number.String()
		if v.Truth {
			value = strconv.FormatBool(!v.Number.IsZero())
		}
		lines[i] = line{Lead: name(v.Name), Formula: "= " + value}
	}
	return lines
}

// A section is a titled table that goes with a claim.
type section struct {
	Title string `json:"title"`
	Lines []line `json:"lines"`
}

// evidence gives what a claim rests on, other than its steps. used is its core.
func (e *explainer) evidence(claim *derivation.Claim, used []*derivation.Assertion) []section {
	var sections []section
	if claim.HasModel() {
		sections = append(sections, section{"Every constraint holds at this point", e.model(claim)})
	}
	if claim.Answer == format.Unbounded {
		sections = append(sections, section{"They go on holding, and the objective improves without end, along this ray", values(claim.Ray)})
	}
	if claim.Limit != format.Unknown {
		sections = append(sections,
			section{"The objective has that value at this point", e.model(claim)},
			section{"Every constraint holds just past it, along this ray", values(claim.Ray)})
	}
	if claim.Step == 0 {
		return sections
	}
	conflict := section{Title: "These cannot all hold", Lines: []line{}}
	for _, a := range used {
		conflict.Lines = append(conflict.Lines, line{Lead: fmt.Sprintf("line %d", a.Pos.Line), Formula: e.full(a.Lit)})
	}
	if e.cutoff != 0 {
		switch {
		case claim.Limit != format.Unknown:
			conflict.Title = "No point reaches that value, since these cannot all hold"
		case claim.Answer == format.Bounds:
			conflict.Title = "No point beats " + claim.Unbeaten().String() + ", since these cannot all hold"
		default:
			conflict.Title = "No point is better, since these cannot all hold"
		}
		conflict.Lines = append(conflict.Lines, line{Lead: "suppose", Formula: e.full(e.cutoff)})
	}
	return append(sections, conflict)
}
