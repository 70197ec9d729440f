package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// createUnnamed fills an O_TMPFILE file and links it to path. It returns
// errors.ErrUnsupported where the file system or a missing /proc prevents that.
func createUnnamed(path string, data []byte, mode fs.FileMode) error {
	f, err := os.OpenFile(folder(path)+".", os.O_WRONLY|unix.O_TMPFILE, mode)
	if err != nil {
		return errors.ErrUnsupported
	}
	defer func() { _ = f.Close() }() // fill has synced it
	if err := fill(f, data); err != nil {
		return err
	}
	self := "/proc/self/fd/" + strconv.Itoa(int(f.Fd()))
	err = unix.Linkat(unix.AT_FDCWD, self, unix.AT_FDCWD, path, unix.AT_SYMLINK_FOLLOW)
	if err != nil && !errors.Is(err, fs.ErrExist) {
		return errors.ErrUnsupported
	}
	return err
}
