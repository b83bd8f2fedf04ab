package session

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/linproof/linproof/format"
)

func TestAnInterruptLeavesBoundsForEveryObjective(t *testing.T) {
	const marks = 15 // of a Golomb ruler, which no test would wait for
	text, distances := "(set-option :opt.priority box) (define-const m0 Int 0)\n", ""
	for i := 1; i < marks; i++ {
		text += fmt.Sprintf("(declare-const m%d Int) (assert (< m%d m%[1]d))\n", i, i-1)
		for j := range i {
			distances += fmt.Sprintf(" (- m%d m%d)", i, j)
		}
	}
	text += fmt.Sprintf("(assert (distinct%s)) (minimize m%d) (minimize m%d) (check-sat)", distances, marks-1, marks-2)

	var answer Answer
	s := New(Config{Name: "ruler", Bounds: true, Check: true, Answered: func(a Answer) { answer = a }})
	go func() {
		for time.Sleep(50 * time.Millisecond); !s.Interrupt() && t.Context().Err() == nil; {
			time.Sleep(time.Millisecond)
		}
	}()
	if err := s.Run(t.Context(), strings.NewReader(text)); err != nil {
		t.Fatal(err)
	}
	if answer.Kind != format.Bounds || len(answer.Optima) != 2 || answer.Reason != ErrInterrupted {
		t.Errorf("got %s, for the reason %v", answer, answer.Reason)
	}
}

func TestTheReserveGrowsWithTheLimit(t *testing.T) {
	for limit, want := range map[time.Duration]time.Duration{
		5 * time.Second: time.Second, time.Minute: 10 * time.Second, time.Hour: 6 * time.Minute,
	} {
		if got := reserve(limit); got != want {
			t.Errorf("%v of %v are set aside, want %v", got, limit, want)
		}
	}
}
