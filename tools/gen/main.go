// Command gen writes every generated file of the module. Run it with
// go generate in the module's root, or name some of its parts:
//
//	go run -C tools/gen -tags purego . [PART...]
package main

import (
	"log"
	"maps"
	"os"
	"slices"

	"github.com/etajac/etajac/tools/gen/internal/p127"
	"github.com/etajac/etajac/tools/gen/internal/p129"
	"github.com/etajac/etajac/tools/gen/internal/smallchar"
)

var parts = map[string]func(){
	"p127":      p127.Generate,
	"p129":      p129.Generate,
	"smallchar": smallchar.Generate,
}

func main() {
	log.SetFlags(0)
	all := slices.Sorted(maps.Keys(parts))
	names := os.Args[1:]
	if len(names) == 0 {
		names = all
	}
	for _, name := range names {
		if parts[name] == nil {
			log.Fatalf("no part %q: choose from %q", name, all)
		}
		parts[name]()
	}
}
