// Generate writes seeded problems into a folder, for races and profiles.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/linproof/linproof/corpus/internal/generate"
	"github.com/linproof/linproof/internal/cli"
)

const usage = `Usage: generate [FLAGS] FOLDER [FAMILY...]

Writes FOLDER/FAMILY/SIZE-SEED.ENDING for each family named, or for all.

  --seeds N   problems of each family (default 3)
  --size N    their size (default: the family's own, below)

Families and their sizes:
`

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "generate:", err)
		os.Exit(2)
	}
}

func run(args []string) error {
	var flags cli.Flags
	seeds, size, help := 3, 0, false
	flags.Count(&seeds, "seeds")
	flags.Count(&size, "size")
	flags.Bool(&help, "help")
	operands, err := flags.Parse(args)
	if err != nil {
		return err
	}
	families := generate.Families()
	if help {
		fmt.Print(usage)
		for _, family := range families {
			fmt.Printf("  %-20s %d\n", family.Name, family.Medium)
		}
		return nil
	}
	if len(operands) == 0 {
		return errors.New("name a folder; see --help")
	}
	var chosen []generate.Family
	for _, name := range operands[1:] {
		at := slices.IndexFunc(families, func(f generate.Family) bool { return f.Name == name })
		if at < 0 {
			return fmt.Errorf("no family is called %q; see --help", name)
		}
		chosen = append(chosen, families[at])
	}
	if chosen == nil {
		chosen = families
	}
	for _, family := range chosen {
		if err := write(filepath.Join(operands[0], family.Name), family, cmp.Or(size, family.Medium), seeds); err != nil {
			return err
		}
	}
	return nil
}

func write(folder string, family generate.Family, size, seeds int) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for seed := 1; seed <= seeds; seed++ {
		path := filepath.Join(folder, fmt.Sprintf("%d-%d.%s", size, seed, family.Ending))
		if err := os.WriteFile(path, []byte(family.Problem(uint64(seed), size)), 0o666); err != nil {
			return err
		}
	}
	return nil
}
