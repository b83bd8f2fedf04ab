package replay

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// firstDeputyID is the ID of the first cut that a deputy accepts. Those of the replay's own count up from its rows.
const firstDeputyID = 1 << 26

// A deputy checks cuts with a replay of its own, which shares only rows and facts with its host, and changes none.
type deputy struct {
	host, own *Replay
	accepted  []acceptance
}

// An acceptance is a cut with its row, or else an inference.
type acceptance struct {
	cut       *guide.Cut
	row       *row
	inference *guide.Inference
}

// Deputy implements guide.Host.
func (r *Replay) Deputy() guide.Deputy {
	r.env.Work += int64(len(r.bounds)+len(r.rows)) / 4
	return &deputy{host: r, own: &Replay{
		env: &engine.Env{}, sys: r.sys, boxes: r.boxes[:1], clash: r.clash, sum: newSum(len(r.sys.Columns)),
		bounds: slices.Clone(r.bounds), rows: slices.Clone(r.rows), deputed: slices.Clone(r.deputed),
	}}
}

func (d *deputy) Infer(inference guide.Inference) {
	d.own.infer(&inference)
	d.accepted = append(d.accepted, acceptance{inference: &inference})
}

func (d *deputy) AddCut(cut *guide.Cut) (id int32, ok bool) {
	row := d.own.checkCut(cut)
	if row == nil {
		return 0, false
	}
	d.accepted = append(d.accepted, acceptance{cut: cut, row: row})
	return d.own.enterDeputed(row, cut), true
}

func (r *Replay) enterDeputed(row *row, cut *guide.Cut) (id int32) {
	r.deputed = append(r.deputed, r.enterCut(row, cut))
	return firstDeputyID + int32(len(r.deputed)-1)
}

func (d *deputy) TakeWork() (work int64) {
	work, d.own.env.Work = d.own.env.Work, 0
	return work
}

func (d *deputy) HandOver() {
	for _, a := range d.accepted {
		if a.cut != nil {
			d.host.enterDeputed(a.row, a.cut)
		} else {
			d.host.infer(a.inference)
		}
	}
	d.host.counts[cutsRejected] += d.own.counts[cutsRejected]
}
