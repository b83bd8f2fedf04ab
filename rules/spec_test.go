package rules

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
)

func TestSpecHasAGoodExampleOfEachRule(t *testing.T) {
	spec, err := os.ReadFile("../SPEC.md")
	if err != nil {
		t.Fatal(err)
	}
	examples := ""
	for _, block := range regexp.MustCompile("(?s)```steps(.*?)```").FindAllStringSubmatch(string(spec), -1) {
		examples += block[1]
	}
	runTable(t, examples)
	for rule := range format.Rule(format.RuleCount) {
		if !strings.Contains(strings.Join(strings.Fields(examples), " "), " by "+rule.String()+" ") {
			t.Errorf("no example of %s", rule)
		}
	}
}
