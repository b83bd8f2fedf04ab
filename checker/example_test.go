package checker_test

import (
	"errors"
	"fmt"
	"strings"

	"github.com/linproof/linproof/checker"
)

const certificate = `linproof 1
source smt2 utf-8 "thirds.smt2"
> (declare-const x Int)
> (assert (<= 1 (* 3 x)))
> (assert (<= (* 3 x) 2))
> (check-sat)
question
1 s3 s4 |- by farkas 1 1
claim unsat 1
end
`

func ExampleVerify() {
	result, err := checker.Verify(strings.NewReader(certificate), checker.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(result.Name, result.Claims, result.Rules)
	// Output: thirds.smt2 [unsat] map[farkas:1]
}

func ExampleRejection() {
	overTheReals := strings.Replace(certificate, "Int", "Real", 1)
	_, err := checker.Verify(strings.NewReader(overTheReals), checker.Options{})
	if rejection, ok := errors.AsType[*checker.Rejection](err); ok {
		fmt.Println(rejection.Line, rejection.Step, rejection.Cause)
	}
	// Output: 8 1 farkas: the sum is 0 <= 1/3, which is no contradiction
}
