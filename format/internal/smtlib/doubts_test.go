package smtlib

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/linproof/linproof/format/internal/term"
)

func TestTextThatOthersCutDifferently(t *testing.T) {
	for script, want := range map[string]string{
		`(set-info :a |C:\|)`:                   `f:1:14: this symbol ends at \|`,
		`(get-value (|a\\|))`:                   `f:1:13: this symbol ends at \|`,
		`(set-info :a #| |# 1 | |)`:             "f:1:14: #| starts a comment",
		`(set-info :a b#|c|)`:                   "f:1:14: #| starts a comment",
		`(set-info :a # |a\b|)`:                 "",
		`(echo "C:\")`:                          "warning f:1:7: a backslash before a quotation mark",
		`(declare-const /2 Int)(minimize -1/2)`: "f:1:33: '-1/2' may be one number, or a numeral and the symbol '/2'",
		`(assert (let ((/2 1)) (< 1/2 0)))`:     "f:1:26: '1/2' may be one number",
		`(declare-const /2 Int)(declare-const .5 Int)(eval 1/2)(set-info :a 1/2)(minimize 1.5)`: "",
		`(declare-const /3 Int)(assert (< 1/2 /3))`:                                             "",
		`(declare-const -5 Int)(assert (< -5 0))`:                                               "warning f:1:34: '-5' is read as the symbol",
		`(declare-const -5 Int)(assert (< |-5| 0))`:                                             "",
		"(set-option :opt.priority box)(reset)":                                                 "warning f:1:31: reset makes :opt.priority lex",
		"; a\r(assert false)\n":                                                                 "warning f:1:4: the comment ends at this carriage return",
		"\n; a\r (assert false)":                                                                "warning f:2:4: the comment ends at this carriage return",
		"; a\r(assert false)\r":                                                                 "",
		"; a\r\n; b\r \r\n; c\r; d\n(assert false)":                                             "",
		"(assert (let ((x\u200b 1)) true))":                                                     "f:1:16: a zero-width space (U+200B) may be part of a name",
		"(set-option :global-decls\xa0true)":                                                    "f:1:13: a no-break space",
		"(assert (< −1 0))":                                                                     "f:1:12: '−1' is not declared; note that the text here holds a typographic minus sign",
		"(set-info :a “b)(assert false)(echo ”)":                                                "f:1:14: a typographic quotation mark",
		"(set-info :a “b c”)":                                                                   "warning f:1:14: a typographic quotation mark (U+201C) is read as part",
		"(declare-const a–b Int)":                                                               "warning f:1:16: a typographic dash",
		"(declare-const |a\u00a0b| Int)":                                                        "warning f:1:16: a no-break space",
		"(set-info :a |“b”\u00a0|) ; −\n(echo \"−\")(declare-const größe Int)":                  "",
	} {
		for _, in := range []io.Reader{strings.NewReader(script), iotest.OneByteReader(strings.NewReader(script))} {
			r := NewReader(term.NewTerms(), in, "f")
			var err error
			for err == nil {
				_, err = r.Next()
			}
			got := ""
			if err != io.EOF {
				got = err.Error()
			} else if len(r.Warnings()) > 0 {
				got = "warning " + r.Warnings()[0].Error()
			}
			if !strings.HasPrefix(got, want) || want == "" && got != "" {
				t.Errorf("%q gives %q, want %q", script, got, want)
			}
		}
	}
}
