package memory

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"strings"
)

func available() Bytes { return availableIn(os.DirFS("/")) }

// availableIn returns the kernel's estimate of the memory that can be had
// without swapping, or the limit of a control group if that is less.
func availableIn(root fs.FS) Bytes {
	read := func(name string) string {
		text, _ := fs.ReadFile(root, name) // a missing file sets no limit
		return string(text)
	}
	least, n := assumed, int64(0)
	_, rest, _ := strings.Cut(read("proc/meminfo"), "MemAvailable:")
	if _, err := fmt.Sscan(rest, &n); err == nil {
		least = Bytes(n << 10)
	}
	for line := range strings.Lines(read("proc/self/cgroup")) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controller, group, _ := strings.Cut(line, ":")
		file, limits := map[string]string{"": "memory.max", "memory": "memory.limit_in_bytes"}[controller]
		for group = path.Clean("/" + group); limits; group, limits = path.Dir(group), group != "/" {
			if _, err := fmt.Sscan(read(path.Join("sys/fs/cgroup", controller, group, file)), &n); err == nil {
				least = min(least, Bytes(n))
			}
		}
	}
	return least
}
