package main

import (
	"strings"

	"github.com/linproof/linproof/checker"
)

// claimList holds claims until the certificate's end is verified. A long dialogue has few that differ.
type claimList struct {
	distinct []checker.Claim
	places   map[string]uint32 // in distinct, by text
	order    []uint32
}

func (l *claimList) add(claim checker.Claim) {
	text := claim.String() + strings.Join(claim.Limits(), "")
	place, known := l.places[text]
	if !known {
		if l.places == nil {
			l.places = map[string]uint32{}
		}
		place, l.distinct = uint32(len(l.distinct)), append(l.distinct, claim)
		l.places[text] = place
	}
	l.order = append(l.order, place)
}

func (l *claimList) all(yield func(int, checker.Claim) bool) {
	for i := 0; i < len(l.order) && yield(i, l.distinct[l.order[i]]); i++ {
	}
}
