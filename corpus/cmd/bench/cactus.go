package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"time"
)

// The plot's frame, in pixels. The legend stands to its right.
const (
	plotLeft, plotRight = 70, 600
	plotTop, plotBottom = 20, 380
)

// quickest is the left end of the time axis.
const quickest = time.Millisecond

// plot draws, for each solver, how many problems it solves within each time.
func (r *race) plot(w io.Writer) {
	problems := 1
	for _, e := range r.entrants {
		problems = max(problems, len(r.of(e.name)))
	}
	span := math.Log(float64(max(r.limit, 10*quickest)) / float64(quickest))
	x := func(t time.Duration) float64 {
		return plotLeft + (plotRight-plotLeft)*math.Log(float64(max(t, quickest))/float64(quickest))/span
	}
	y := func(solved int) float64 {
		return plotBottom - (plotBottom-plotTop)*float64(solved)/float64(problems)
	}
	label := func(x, y float64, anchor string, text any) {
		fmt.Fprintf(w, `<text x="%.1f" y="%.1f" text-anchor="%s">%v</text>`+"\n", x, y, anchor, text)
	}

	fmt.Fprintln(w, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 830 430" font-family="sans-serif" font-size="13">`)
	fmt.Fprintln(w, `<title>Problems solved within each time</title><rect width="830" height="430" fill="white"/>`)
	for t := quickest; t <= r.limit; t *= 10 {
		fmt.Fprintf(w, `<path d="M%.1f %dV%d" stroke="#ddd"/>`+"\n", x(t), plotTop, plotBottom)
		label(x(t), plotBottom+18, "middle", t)
	}
	for solved := 0; solved <= problems; solved += tickSpacing(problems) {
		fmt.Fprintf(w, `<path d="M%d %.1fH%d" stroke="#ddd"/>`+"\n", plotLeft, y(solved), plotRight)
		label(plotLeft-8, y(solved)+4, "end", solved)
	}
	label((plotLeft+plotRight)/2, plotBottom+40, "middle", "wall time for one problem")
	fmt.Fprintf(w, `<text transform="translate(22 %d) rotate(-90)" text-anchor="middle">problems solved, of %d</text>`+"\n",
		(plotTop+plotBottom)/2, problems)

	// Okabe and Ito's colours, which colour-blind readers can tell apart, and a grey.
	colours := []string{"#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999", "#f0e442"}
	legend := plotTop + 10
	for i, e := range r.entrants {
		if len(r.of(e.name)) == 0 {
			continue
		}
		times := r.solvingTimes(e.name)
		fmt.Fprintf(w, `<path fill="none" stroke-width="2" stroke="%s" d="M%d %d`, colours[i%len(colours)], plotLeft, plotBottom)
		for solved, t := range times {
			fmt.Fprintf(w, "H%.1fV%.1f", x(t), y(solved+1))
		}
		fmt.Fprintf(w, `H%dM%d %dh24"/>`+"\n", plotRight, plotRight+16, legend)
		label(plotRight+48, float64(legend+4), "start", fmt.Sprintf("%s: %d of %d", e.name, len(times), len(r.of(e.name))))
		legend += 22
	}
	fmt.Fprintln(w, "</svg>")
}

// solvingTimes returns the wall time of each problem that the solver solved, shortest first.
func (r *race) solvingTimes(solver string) []time.Duration {
	var times []time.Duration
	for _, result := range r.of(solver) {
		if result.answer != "" {
			times = append(times, result.wall)
		}
	}
	slices.Sort(times)
	return times
}

// tickSpacing returns a round step that cuts an axis of this length into at most ten parts.
func tickSpacing(length int) int {
	for scale := 1; ; scale *= 10 {
		for _, step := range []int{scale, 2 * scale, 5 * scale} {
			if length <= 10*step {
				return step
			}
		}
	}
}
