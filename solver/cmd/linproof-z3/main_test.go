package main

import (
	"testing"

	"github.com/linproof/linproof/solver/internal/job/jobtest"
)

func TestMain(m *testing.M) { jobtest.Main(m, "linproof-z3", main) }

func TestCommand(t *testing.T) { jobtest.Run(t) }
