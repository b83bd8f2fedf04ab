package main

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"

	"github.com/linproof/linproof/checker"
)

// The stored certificates cover every rule and claim.
func TestStoredCertificates(t *testing.T) {
	paths, _ := filepath.Glob("../../../corpus/certificates/*.pf")
	if len(paths) == 0 {
		t.Fatal("no certificates")
	}
	for _, path := range paths {
		run := func(args ...string) *bytes.Buffer {
			var stdout, stderr bytes.Buffer
			j := &job{stdout: &stdout, stderr: &stderr}
			if j.run(append(args, path)) != exitDone && !strings.Contains(stderr.String(), "no core") {
				t.Errorf("proof %v %s: %s", args, path, &stderr)
			}
			return &stdout
		}
		result, err := checker.Verify(run("trim", "-o", "-"), checker.Options{})
		if result == nil {
			t.Fatalf("%s, trimmed: %v", path, err)
		}
		run("core")
		text, page := run("explain").String(), run("explain", "--html", "-").String()
		for rule := range result.Rules {
			if !strings.Contains(text, "by "+rule) || !strings.Contains(page, `"`+rule+`"`) {
				t.Errorf("%s: no %s step is explained", path, rule)
			}
		}
	}
}
