package replay

import (
	"math/big"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/mip/spool"
	"github.com/linproof/linproof/solver/internal/num"
)

// No step can be recorded before the whole tree is refuted, since only then are the cutoff, the box and the cuts'
// own proofs known. So the proofs of large subtrees wait in the spool, and are read back one at a time.
//
// A packed proof has the literals of its facts, and the proofs of those that were derived within the subtree. The
// given facts and those still to be derived stay in memory, and are named by their place in Replay.shared.

// The kinds of proof and of fact in a record.
const (
	packedSum = iota
	packedFork
	packedBefore
)

const (
	sharedFact = iota
	assumedFact
	derivedFact // followed by its proof
	repeatedFact
	factKinds
)

// Sizes in memory, with the allocator's rounding.
const (
	proofBytes = 64
	citeBytes  = 28
	factBytes  = 200
)

// shelve returns the proof of a subtree, or one that stands for it. held is the reading of r.held before that subtree.
func (r *Replay) shelve(p *proof, held int) *proof {
	if r.held-held < r.Memory/256 || r.held < r.Memory/8 && r.counts[subtreesPacked] == 0 || r.claim != nil {
		return p
	}
	r.held = held
	r.counts[subtreesPacked]++
	if r.env.Log == nil {
		return &proof{}
	}
	pk := packer{Replay: r, derived: map[*fact]uint64{}}
	pk.proof(p)
	return &proof{packed: &packed{r.spool.Append(pk.Writer), r.box}}
}

// packed says where a proof is, and which box its sums use.
type packed struct {
	span spool.Span
	box  *box
}

type packer struct {
	*Replay
	spool.Writer
	derived map[*fact]uint64 // the order in which they were met
}

func (pk *packer) proof(p *proof) {
	switch {
	case p.packed != nil:
		pk.Uint(packedBefore)
		pk.Span(p.packed.span)
	case p.fork != nil:
		pk.Uint(packedFork)
		pk.Uint(uint64(pk.literal(p.fork.below)))
		pk.proof(p.fork.down)
		pk.proof(p.fork.up)
	default:
		pk.Uint(packedSum)
		pk.Uint(uint64(len(p.cites)))
		for _, c := range p.cites {
			pk.fact(c.fact)
			pk.weight(c.weight)
		}
	}
}

func (pk *packer) fact(f *fact) {
	if f.origin != assumed && f.proof == nil && f.shared == 0 {
		pk.shared = append(pk.shared, f)
		f.shared = uint32(len(pk.shared))
	}
	if f.shared != 0 {
		pk.Uint(uint64(f.shared-1)*factKinds + sharedFact)
	} else if f.origin == assumed {
		pk.Uint(uint64(pk.literal(f))*factKinds + assumedFact)
	} else if index, met := pk.derived[f]; met {
		pk.Uint(index*factKinds + repeatedFact)
	} else {
		pk.derived[f] = uint64(len(pk.derived))
		pk.Uint(uint64(pk.literal(f))*factKinds + derivedFact)
		pk.proof(f.proof)
	}
}

// weight writes a multiplier, which is positive.
func (pk *packer) weight(weight num.Int) {
	if small, ok := weight.Int64(); ok {
		pk.Int(small)
	} else {
		pk.Int(-1)
		pk.Bytes(weight.Big().Bytes())
	}
}

type unpacker struct {
	*Replay
	spool.Reader
	box     *box
	derived []*fact
}

// unpack reads a proof back. Those that were packed before it stay packed.
func (r *Replay) unpack(p *packed) *proof {
	u := unpacker{Replay: r, Reader: r.spool.Read(p.span), box: p.box}
	return u.proof()
}

func (u *unpacker) proof() *proof {
	switch u.Uint() {
	case packedBefore:
		return &proof{packed: &packed{u.Span(), u.box}}
	case packedFork:
		return &proof{fork: &fork{&fact{origin: assumed, lit: format.Lit(u.Uint())}, u.proof(), u.proof()}}
	}
	p := &proof{cites: make([]cite, u.Uint()), box: u.box}
	for k := range p.cites {
		p.cites[k] = cite{u.fact(), u.weight()}
	}
	return p
}

func (u *unpacker) fact() *fact {
	code := u.Uint()
	n := code / factKinds
	switch code % factKinds {
	case sharedFact:
		return u.shared[n]
	case assumedFact:
		return &fact{origin: assumed, lit: format.Lit(n)}
	case repeatedFact:
		return u.derived[n]
	}
	f := &fact{origin: derived, lit: format.Lit(n), unpacked: true}
	u.derived = append(u.derived, f)
	f.proof = u.proof()
	return f
}

func (u *unpacker) weight() num.Int {
	if small := u.Int(); small >= 0 {
		return num.NewInt(small)
	}
	return num.IntFromBig(new(big.Int).SetBytes(u.Bytes()))
}
