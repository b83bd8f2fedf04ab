package job

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"time"
)

// ForStandIn returns the settings that the environment gives a command that stands in for another
// solver: whether to verify, and where its certificate goes, under a name that no other run has.
func ForStandIn(solver string) (s Settings, err error) {
	s.Check = true
	if value := os.Getenv("LINPROOF_CHECK"); value != "" {
		if s.Check, err = strconv.ParseBool(value); err != nil {
			return s, fmt.Errorf("LINPROOF_CHECK is %q, and must be 0 or 1", value)
		}
	}
	if folder := os.Getenv("LINPROOF_PROOF_DIR"); folder != "" {
		// Process ids repeat among machines and containers that share a folder.
		s.Proof = filepath.Join(folder, fmt.Sprintf("%s-%s-%016x.pf", solver, time.Now().UTC().Format("20060102-150405.000"), rand.Uint64()))
		err = os.MkdirAll(folder, 0o777)
	}
	return s, err
}
