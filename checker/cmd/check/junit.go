package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/files"
)

func writeJUnit(path string, all []*verdict) error {
	out, err := files.Create(path)
	if err != nil {
		return err
	}
	defer out.Discard()
	entities := strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;")
	escaped := func(text string) string { return entities.Replace(format.Printable(text)) }
	var report strings.Builder
	count := tally(all)
	fmt.Fprintf(&report, "%s\n<testsuites>\n<testsuite name=\"check\" tests=\"%d\" failures=\"%d\" errors=\"%d\">\n",
		`<?xml version="1.0" encoding="UTF-8"?>`, len(all), count[exitRejected], count[exitTrouble])
	for _, v := range all {
		fmt.Fprintf(&report, `<testcase classname="check" name="%s" time="%.3f">`, escaped(v.path), v.elapsed.Seconds())
		switch v.status() {
		case exitVerified:
			claims, limits := v.claimTexts()
			fmt.Fprintf(&report, "<system-out>%s</system-out>", strings.Join(append(claims, limits...), ", "))
		case exitRejected:
			fmt.Fprintf(&report, `<failure message="%s"/>`, escaped(v.err.Error()))
		default:
			fmt.Fprintf(&report, `<error message="%s"/>`, escaped(v.err.Error()))
		}
		report.WriteString("</testcase>\n")
	}
	report.WriteString("</testsuite>\n</testsuites>\n")
	if _, err := io.WriteString(out, report.String()); err != nil {
		return err
	}
	return out.Commit()
}
